import { UserError } from "../../targets/user-error";
import { reportFailure } from "../terminal/failure";
import { note, paint, print, printJson } from "../terminal/output";
import { examine, type Outcome } from "./examine";
import { checkFlags, type ExplainFlags, STDIN } from "./flags";
import { describeOutcome, describeTotals, jsonReport } from "./report";

/** Runs `jsonhound explain`, and gives its exit code. A file that cannot be read does not stop the others. */
export async function explainFiles(names: readonly string[], given: ExplainFlags): Promise<number> {
  if (names.length === 0 && process.stdin.isTTY) {
    throw new UserError("No file is named.", "Name one, pipe a document in, or give - to type it.");
  }
  const files = names.length > 0 ? [...new Set(names)] : [STDIN];
  checkFlags(files, given);
  // The repaired document has stdout to itself.
  const printsDocument = given.fix && !given.write;
  const [say, stream] = printsDocument ? [note, process.stderr] : [print, process.stdout];
  const flags = { ...given, color: !given.json && (given.color ?? paint("bold", "", stream) !== "") };
  const schema =
    flags.schema === undefined ? undefined : (await import("./schema.js")).loadSchema(flags.schema);

  const outcomes: Outcome[] = [];
  for (const file of files) {
    try {
      const outcome = await examine(file, flags, schema);
      outcomes.push(outcome);
      if (flags.json) continue;
      for (const block of describeOutcome(outcome, flags, files.length === 1)) say(block);
      if (outcome.fixed !== undefined) process.stdout.write(outcome.fixed);
    } catch (error) {
      if (!(error instanceof UserError) || files.length === 1) throw error;
      reportFailure(error);
      outcomes.push({ file, valid: false, diagnostics: [], truncated: false, error: error.message });
    }
  }
  if (flags.json) printJson(jsonReport(outcomes));
  else if (files.length > 1) say(describeTotals(outcomes));
  if (outcomes.some((outcome) => outcome.error !== undefined)) return 2;
  return outcomes.every((outcome) => outcome.valid) ? 0 : 1;
}
