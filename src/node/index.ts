export { readFile } from "./read-file.js";
