import type Database from "better-sqlite3";
import { existsSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { makeFolder } from "./folder";
import { explainStorageError } from "./storage-error";

/**
 * Copies a database as it stood at one moment, without holding up those who write to it.
 * The copy gets its name only once it is whole, so a full disk or a kill leaves no half backup under that name.
 */
export function backUp(db: Database.Database, file: string): void {
  const partial = `${file}.${process.pid}.partial`;
  try {
    makeFolder(path.dirname(file));
    rmSync(partial, { force: true });
    db.prepare("VACUUM INTO ?").run(partial);
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw explainStorageError(error, file, "Name a file in a folder that you can write to.");
  }
}
