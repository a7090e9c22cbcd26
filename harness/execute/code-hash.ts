import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { TargetSpec } from "../../targets/contract";

/** A hash of the contents of a target's files, which is the same on every machine. */
export function codeHashOf(files: string[], { overrides }: TargetSpec): string {
  const hashes = files.map((file) =>
    createHash("sha256")
      .update(readFileSync(overrides?.[file] ?? file))
      .digest("hex"),
  );
  return createHash("sha256").update(hashes.sort().join()).digest("hex").slice(0, 16);
}
