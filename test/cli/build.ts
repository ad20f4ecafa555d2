import { execSync } from "node:child_process";

/** Runs once before the tests of dist/, so that they never meet a stale build. A fresh one is left as it is. */
export default function build() {
  execSync("npm run --silent build", { stdio: "inherit" });
}
