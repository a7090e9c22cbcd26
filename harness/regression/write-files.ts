import fs from "node:fs";
import path from "node:path";
import { makeFolder } from "../../corpus/folder";
import { systemReason } from "../../targets/parser/read-json-file";
import { UserError } from "../../targets/user-error";

function refuse(what: string, error: unknown): UserError {
  return new UserError(
    `Cannot write to ${what}: ${systemReason(error)}.`,
    "Name a place that you can write to.",
  );
}

/** Makes a folder if need be, makes sure that it can be written, and returns its real path. */
export function writableFolder(folder: string): string {
  try {
    makeFolder(path.resolve(folder));
    if (!fs.statSync(folder).isDirectory()) throw new Error("it is a file");
    fs.accessSync(folder, fs.constants.W_OK);
    return fs.realpathSync(folder);
  } catch (error) {
    throw refuse(`the folder ${path.resolve(folder)}`, error);
  }
}

/** Writes a file whole or not at all, so that a full disk or a kill leaves the earlier one as it was. */
export function writeWhole(file: string, chunks: Iterable<string>): void {
  const existing = fs.existsSync(file) ? fs.statSync(file) : undefined;
  // A device or a pipe cannot be replaced, and a link must go on pointing at the file.
  const direct = existing !== undefined && !existing.isFile();
  const final = existing?.isFile() ? fs.realpathSync(file) : file;
  const staging = direct ? file : `${final}.${process.pid}.partial`;
  try {
    makeFolder(path.resolve(file, ".."));
    const fd = fs.openSync(staging, "w");
    try {
      for (const chunk of chunks) fs.writeFileSync(fd, chunk);
    } finally {
      fs.closeSync(fd);
    }
    if (!direct) fs.renameSync(staging, final);
  } catch (error) {
    if (!direct && fs.existsSync(staging)) fs.rmSync(staging);
    throw (error as NodeJS.ErrnoException).syscall ? refuse(path.resolve(file), error) : error;
  }
}
