import { CommanderError } from "commander";
import { StorageError } from "../../corpus/storage-error";
import { UserError } from "../../targets/user-error";
import { note, paint, safeLines } from "./output";

const MISUSE = 2;
/** EX_SOFTWARE. Exit 1 means that a bug was found, so a fault of our own must not use it. */
const INTERNAL_ERROR = 70;

/** Prints what ended a command, and returns the exit code. Only a fault of our own gets a stack. */
export function reportFailure(error: unknown): number {
  // Commander has printed its message already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : MISUSE;
  const label = paint("red", "error:", process.stderr);
  if (error instanceof UserError || error instanceof StorageError) {
    note(`${label} ${safeLines(error.message)}`);
    if (error.remedy) note(safeLines(error.remedy));
    return MISUSE;
  }
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  note(`${label} jsonhound failed, through a fault of its own.\n${safeLines(detail)}`);
  return INTERNAL_ERROR;
}
