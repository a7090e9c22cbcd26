import path from "node:path";
import type { ResolveOptions } from "../../targets/resolve";
import type { SharedFlags } from "./flags";
import type { TargetFlags } from "./targets";

/** How a command line's targets are looked for, for a command that finds their names in findings. */
export function resolveOptions({
  data,
  config,
  dialect,
  tolerate,
}: SharedFlags & TargetFlags): ResolveOptions {
  return { cwd: process.cwd(), cacheDir: path.resolve(data, "cache"), config, dialect, tolerate };
}
