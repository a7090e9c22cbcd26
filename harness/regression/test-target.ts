import path from "node:path";
import type { TargetSpec } from "../../targets/contract";
import { packageRoot } from "../../targets/package-root";
import { parseTargetName } from "../../targets/target-name";
import type { TestTarget } from "./runner/protocol";

/** Where tests go unless told otherwise. */
export const DEFAULT_TESTS_DIR = "tests/jsonhound";

/** The folder beside the tests that holds their runner. */
export const RUNNER_DIR = "jsonhound-runner";

/** `to` as a module in `from` would name it, on any system. */
export function relativePath(from: string, to: string): string {
  const relative = path.relative(from, to).split(path.sep).join("/");
  return /^\.\.(\/|$)/.test(relative) ? relative : relative ? `./${relative}` : ".";
}

/** Where the runner keeps its copy of a target module that comes with jsonhound; undefined for any other. */
export function copyOf(spec: TargetSpec): string | undefined {
  if (!spec.file.startsWith(path.join(packageRoot, "dist", "targets") + path.sep)) return undefined;
  return `${RUNNER_DIR}/targets/${path.basename(spec.file)}`;
}

/**
 * A spec as the tests in `directory` name it: with no absolute path and, unless `linked`, nothing from
 * jsonhound's own installation.
 */
export function testTarget(
  spec: TargetSpec & Pick<TestTarget, "neverRefuses">,
  directory: string,
  linked = false,
): TestTarget {
  const copy = copyOf(spec);
  const file = copy && !linked ? `./${copy}` : relativePath(directory, spec.file);
  const from = relativePath(directory, spec.root);
  const named = parseTargetName(spec.module, spec.root);
  const place: Pick<TestTarget, "module" | "from" | "version" | "adapter"> =
    named.type === "package" && (!copy || spec.aliases)
      ? {
          module: named.name + named.subpath,
          from,
          version: named.version && spec.version,
          adapter: copy && file,
        }
      : { module: file, from: copy ? undefined : from };
  return {
    name: spec.name,
    ...place,
    exportName: spec.exportName,
    dialect: spec.dialect,
    tolerate: spec.tolerate?.length ? [...spec.tolerate].sort() : undefined,
    limits: spec.limits,
    numberAdapter: spec.numberAdapter && relativePath(directory, spec.numberAdapter),
    neverRefuses: spec.neverRefuses || undefined,
  };
}
