// Measures one workload, and leaves its figures in the scratch folder.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { WORKLOADS } from "../workloads/index.js";
import type { Settings } from "./workload.js";

const [name, json] = process.argv.slice(2);
const settings: Settings = JSON.parse(json);
const workload = WORKLOADS.find((candidate) => candidate.name === name);
if (!workload) throw new Error(`There is no workload ${name}.`);
writeFileSync(join(settings.scratch, "figures.json"), JSON.stringify(await workload.measure(settings)));
