import { existsSync, mkdirSync } from "node:fs";
import path from "node:path";

/** Makes a folder and its parents, and returns whether it is new. Node's recursive `mkdir` never returns under /proc. */
export function makeFolder(folder: string): boolean {
  if (existsSync(folder)) return false;
  if (path.dirname(folder) !== folder) makeFolder(path.dirname(folder));
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}
