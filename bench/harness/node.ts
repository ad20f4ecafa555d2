// The Node that runs the workloads.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { installNode } from "./install.js";

export interface Runtime {
  readonly path: string;
  /** Such as "24.1.0". */
  readonly version: string;
}

export const majorOf = (version: string): number => Number.parseInt(version, 10);

/** `wanted` is a major version or a path. Without it, the Node of this process. */
export function findNode(wanted: string | undefined): Runtime {
  const { node: version } = process.versions;
  if (wanted === undefined || wanted === String(majorOf(version))) return { path: process.execPath, version };
  const path = /^\d+$/.test(wanted) ? installNode(wanted) : resolve(wanted);
  return { path, version: execFileSync(path, ["-p", "process.versions.node"], { encoding: "utf8" }).trim() };
}
