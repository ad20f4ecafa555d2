import type { CodeStyle } from "../program.js";
import { hintOf } from "./hints.js";
import { TellingNames } from "./names.js";

export const READABLE: CodeStyle = { hintOf, makeNames: () => new TellingNames() };
