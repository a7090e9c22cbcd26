import { readFileSync } from "node:fs";
import path from "node:path";
import { packageRoot } from "../../targets/package-root";

const manifest = JSON.parse(readFileSync(path.join(packageRoot, "package.json"), "utf8")) as {
  version: string;
};

/** This jsonhound's version. */
export const release: string = manifest.version;
