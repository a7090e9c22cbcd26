import { existsSync } from "node:fs";
import path from "node:path";

const parent = path.dirname(__dirname);

/** The folder of jsonhound's own package.json, whether this file runs from source or from `dist/`. */
export const packageRoot: string = existsSync(path.join(parent, "package.json"))
  ? parent
  : path.dirname(parent);
