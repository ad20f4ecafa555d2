import { EXTRAS, type Extras } from "./extras.js";

/** The extras of `sql`. The build for bundlers makes this undefined. */
export const SQL_EXTRAS: Extras | undefined = EXTRAS;
