import { writeFileSync } from "node:fs";
import { errorPage } from "./error-reference.js";
import { referencePage } from "./reference.js";

writeFileSync("docs/functions.md", referencePage());
writeFileSync("docs/errors.md", errorPage());
