import type { ValidateFunction } from "ajv";
import { type Code, decode, diagnose, type Diagnostic, fix, type Input, parse } from "../../targets/parser";
import { UserError } from "../../targets/user-error";
import { safe } from "../terminal/output";
import { readInput, replaceFile } from "./files";
import { type ExplainFlags, mostListed, parserOptions, STDIN } from "./flags";
import { placeViolations, type Violation } from "./violations";

/** What became of one file. */
export interface Outcome {
  file: string;
  /** Whether it is valid; with `--fix`, whether it is once repaired. */
  valid: boolean;
  /** With `--fix`, what is left after the repairs. */
  diagnostics: (Diagnostic | Violation)[];
  /** There are more diagnostics than are listed. */
  truncated: boolean;
  /** With `--fix`: the repaired document, if every error could be repaired. */
  fixed?: string;
  /** With `--fix`: the code of each fault that was repaired. */
  repairs?: Code[];
  /** With `--fix`: why it was not repaired. */
  obstacle?: string;
  /** Why it could not be read or written. */
  error?: string;
}

/** Reads one file, and checks, repairs and validates it as the flags say. */
export async function examine(
  name: string,
  flags: ExplainFlags,
  schema?: ValidateFunction,
): Promise<Outcome> {
  const bytes = await readInput(name, flags.maxSize);
  const options = parserOptions(flags);
  const max = mostListed(flags);
  const outcome: Outcome = {
    file: name === STDIN ? "<stdin>" : name,
    valid: false,
    diagnostics: [],
    truncated: false,
  };
  const repair = flags.fix ? fix(bytes, { ...options, guess: flags.guess }) : undefined;
  const input = repair?.valid ? repair.text : bytes;

  let found: Outcome["diagnostics"];
  if (repair && !repair.valid) {
    found = repair.remaining;
    if (repair.tooMany) outcome.obstacle = "it has too many faults";
    else if (!flags.guess && fix(bytes, { ...options, guess: true }).valid)
      outcome.obstacle = "that takes a guess; add --guess to make it";
    else outcome.obstacle = "no repair is known";
  } else found = diagnose(input, { ...options, warnings: flags.warnings, max: max + 1 });
  if (schema && !found.some(isError)) found = [...validate(name, input, schema, flags), ...found];
  outcome.valid = !found.some(isError);
  outcome.truncated = found.length > max;
  // Errors take the places first.
  const listed = [...found.filter(isError), ...found.filter((each) => !isError(each))].slice(0, max);
  // A copy, because a diagnostic holds on to its whole document, and outcomes are kept until the last file.
  outcome.diagnostics = structuredClone(
    listed.sort((a, b) => a.offset - b.offset).map((each) => ({ ...each })),
  );

  if (!repair?.valid) return outcome;
  if (flags.write && repair.applied.length > 0) replaceFile(name, repair.text);
  return {
    ...outcome,
    fixed: flags.write ? undefined : repair.text,
    repairs: repair.applied.map((each) => each.code),
  };
}

function isError(diagnostic: Diagnostic | Violation): boolean {
  return diagnostic.severity === "error";
}

function validate(name: string, input: Input, schema: ValidateFunction, flags: ExplainFlags): Violation[] {
  const options = parserOptions(flags);
  try {
    if (schema(parse(input, options))) return [];
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new UserError(
      `Cannot validate ${safe(name)}: it or the schema nests too deeply for the validator.`,
    );
  }
  return placeViolations(schema.errors ?? [], textOf(input), options, mostListed(flags) + 1);
}

/** The text that the parser's offsets refer to. */
function textOf(input: Input): string {
  if (typeof input === "string") return input;
  const { text, encoding, bom } = decode(input);
  return bom && encoding === "UTF-8" ? `\ufeff${text}` : text;
}
