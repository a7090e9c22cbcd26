import type { Command } from "commander";
import path from "node:path";
import { type Corpus, countFindings } from "../../corpus";
import { currentSpec, remembered, settingsOf } from "../../harness/regression/stored-target";
import { writeStoredTests } from "../../harness/regression/stored-tests";
import { DEFAULT_TESTS_DIR } from "../../harness/regression/test-target";
import type { TestFile } from "../../harness/regression/write-tests";
import type { TargetSpec } from "../../targets/contract";
import { UserError } from "../../targets/user-error";
import { withExistingCorpus } from "../terminal/data";
import { commaList, type SharedFlags } from "../terminal/flags";
import { counted, note, print, printJson, safe, shellWord } from "../terminal/output";
import { logLine } from "../terminal/progress";
import { resolveOptions } from "../terminal/resolve-options";
import { storedNames } from "../terminal/stored-names";
import { table } from "../terminal/table";

interface Flags extends SharedFlags {
  out: string;
  target?: string[];
  config?: string;
  strict?: boolean;
  linked?: boolean;
}

export function register(program: Command): void {
  program
    .command("tests")
    .description(
      "Writes a jest test for each finding, with the runner that they need beside them. " +
        "An open finding is an expected failure, and a fixed one is a guard.",
    )
    .option("--out <dir>", "the folder to write to", DEFAULT_TESTS_DIR)
    .option("--target <name>", "only this target's; may be repeated", commaList)
    .option("--config <file>", "the config (default: jsonhound.config.json, .ts or .js)")
    .option("--strict", "make the tests of open findings fail")
    .option("--linked", "use the runner inside this installation of jsonhound, and write no copy")
    .action(tests);
}

/** A target that cannot be found today still gets its tests, if it is known where it was; they then say so. */
async function specOf(corpus: Corpus, name: string, flags: Flags): Promise<TargetSpec | undefined> {
  const stored = remembered(corpus, name);
  try {
    return await currentSpec(name, stored, resolveOptions(flags));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const known = stored.spec?.root === process.cwd();
    note(logLine(known ? "warning" : "error", `${error.message}${known ? "" : " It gets no tests."}`, name));
    if (known) return { ...(stored.spec as TargetSpec), ...settingsOf(stored) };
    process.exitCode = 2;
    return undefined;
  }
}

async function tests(flags: Flags): Promise<void> {
  const files = await withExistingCorpus(flags, async (corpus) => {
    const specs: (TargetSpec | undefined)[] = [];
    for (const name of await storedNames(corpus, flags)) {
      if (countFindings(corpus, { target: name }) > 0) specs.push(await specOf(corpus, name, flags));
    }
    return writeStoredTests(
      corpus,
      specs.filter((spec) => spec !== undefined),
      flags,
    );
  });
  if (flags.json) printJson({ out: path.resolve(flags.out), files });
  else if (files.length === 0) print("There is no finding to write a test for.");
  else printFiles(files, flags);
}

function printFiles(files: TestFile[], { out, strict }: Flags): void {
  const rows = files.map(({ file, known, guards, skipped }) => [
    safe(path.join(out, path.basename(file))),
    known,
    guards,
    skipped,
  ]);
  print(table(["FILE", strict ? "FAILING" : "KNOWN", "GUARDS", "FLAKY"], rows));
  const kept = files.reduce((sum, file) => sum + file.kept, 0);
  if (kept > 0)
    print(`\nKept ${counted(kept, "earlier test")} of findings that this database does not have.`);
  print(`\nRun them with: npx jest ${shellWord(out)}`);
}
