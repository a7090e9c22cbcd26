import { type Command, Option } from "commander";
import path from "node:path";
import {
  CHECK_KINDS,
  type Corpus,
  type FindingFilter,
  STATUSES,
  countFindings,
  hasCorpus,
  listFindings,
  listTargets,
} from "../../corpus";
import type { TargetSpec } from "../../targets/contract";
import { UserError } from "../../targets/user-error";
import { nextCommand, withCorpus } from "../terminal/data";
import { findingsTable } from "../terminal/finding";
import type { SharedFlags } from "../terminal/flags";
import { counted, note, print, printJson, safe } from "../terminal/output";

type Flags = SharedFlags & FindingFilter;

export function register(program: Command): void {
  program
    .command("findings")
    .description("Lists the stored findings, by target.")
    .option("--target <name>", "only those of this target")
    .addOption(
      new Option("--kind <kind>", "only this kind").choices([...new Set(Object.values(CHECK_KINDS))]),
    )
    .addOption(new Option("--check <check>", "only this check").choices(Object.keys(CHECK_KINDS)))
    .addOption(new Option("--severity <severity>", "only this severity").choices(["bug", "interop"]))
    .addOption(new Option("--status <status>", "only this status").choices(STATUSES))
    .action(async (flags: Flags) => {
      if (hasCorpus(flags.data)) return withCorpus(flags, (corpus) => list(corpus, flags));
      if (flags.json) printJson([]);
      (flags.json ? note : print)(
        `No findings: there is no database in ${safe(path.resolve(flags.data))}. Run \`${nextCommand(flags, "fuzz")}\` first.`,
      );
    });
}

function list(corpus: Corpus, flags: Flags): void {
  const target = flags.target === undefined ? undefined : storedName(corpus, flags.target);
  const findings = listFindings(corpus, { ...flags, target });
  if (flags.json) return printJson(findings);
  const total = countFindings(corpus);
  if (findings.length === 0)
    return print(total > 0 ? `None of the ${counted(total, "finding")} matches.` : "No findings.");
  print(findingsTable(findings));
  print(`\nFor one in full: ${nextCommand(flags, "show", findings[0].id)}`);
}

/** A file's target is found however its path is spelt. A misspelt name is an error, since an empty list would reassure. */
function storedName(corpus: Corpus, name: string): string {
  const targets = listTargets<TargetSpec>(corpus);
  const match =
    targets.find((target) => target.name === name) ??
    targets.find(({ spec }) => spec?.file === path.resolve(name));
  if (match) return match.name;
  const names = targets.map((target) => target.name).join(", ");
  throw new UserError(
    `The database has no target ${name}.`,
    names ? `It has: ${names}.` : "Run `jsonhound fuzz` first.",
  );
}
