import type { Command } from "commander";
import { excerpt } from "../../corpus/input";
import { planFrom } from "../../harness/regression/run-replay";
import { type Bisection, bisect, type Stretch, type Trial } from "../../harness/versions/bisect";
import { UserError } from "../../targets/user-error";
import type { SharedFlags } from "../terminal/flags";
import { counted, note, paint, print, printJson, safe } from "../terminal/output";
import { resolveOptions } from "../terminal/resolve-options";
import { addTargetFlags, type TargetFlags } from "../terminal/targets";

interface Flags extends SharedFlags, TargetFlags {
  target?: string;
  package?: string;
  all?: boolean;
  prereleases?: boolean;
}

const WORDS: Record<Trial["result"], string> = {
  reproduces: "has the bug",
  passes: "passes",
  other: "has another bug on this input",
  untestable: "skipped",
};

export function register(program: Command): void {
  const command = program
    .command("bisect")
    .description(
      "Finds the npm release that brought a bug, and the one that fixed it. " +
        "Releases are installed into the data folder's cache with their scripts off, and then run.",
    )
    .argument("<finding>", "its id, dashboard URL or file")
    .option("--target <name>", "the package to search, if not the finding's own target")
    .option("--package <name>", "for a target that is an adapter: the package that it imports")
    .option("--all", "try every release, to be sure of a bug that came and went")
    .option("--prereleases", "include pre-releases");
  addTargetFlags(command).action(run);
}

function describeStretch({ introduced, lastGood, lastBad, fixed }: Stretch, { trials }: Bisection): string[] {
  const skipped = (from?: string, to?: string): string => {
    const at = (version: string): number => trials.findIndex((trial) => trial.version === version);
    const between = trials
      .slice(from ? at(from) + 1 : 0, to ? at(to) : undefined)
      .map((trial) => trial.version);
    return between.length > 0 ? ` Could not test ${between.join(", ")}.` : "";
  };
  return [
    (lastGood
      ? `Introduced in ${paint("bold", introduced)}; ${lastGood} does not have it.`
      : `Present since ${paint("bold", introduced)}, the earliest release that can be tested.`) +
      skipped(lastGood, introduced),
    (fixed
      ? `Fixed in ${paint("bold", fixed)}; ${lastBad} is the last to have it.`
      : `Not fixed: ${paint("bold", lastBad)}, the latest release that can be tested, has it.`) +
      skipped(lastBad, fixed),
  ];
}

async function run(source: string, flags: Flags): Promise<void> {
  const options = resolveOptions(flags);
  const { target, all, prereleases, data } = flags;
  const [item, ...others] = await planFrom([source], {
    ...options,
    target,
    dataDir: data,
    token: process.env.JSONHOUND_TOKEN,
  });
  if (!item || !("finding" in item) || others.length > 0) {
    throw new UserError(
      `${source} is not one finding.`,
      "Give the id of one; `jsonhound add` makes a finding of an input.",
    );
  }
  const { finding } = item;
  const result = await bisect(await item.spec(), finding, {
    ...options,
    ...{ all, prereleases, adapted: flags.package },
    seenIn: finding.history?.flatMap(({ action, version }) =>
      action === "found" && version ? [version] : [],
    ),
    onTrial: ({ version, result, detail }) => note(`${version}: ${WORDS[result]} (${excerpt(detail, 120)})`),
  });
  if (flags.json) {
    const { introduced = null, fixed = null } = result.stretches.at(-1) ?? {};
    return printJson({ id: finding.id, introduced, fixed, ...result });
  }
  print(`\n${paint("bold", safe(finding.title))}`);
  print(`Tried ${result.trials.length} of ${counted(result.releases, "release")} of ${result.package}.`);
  if (result.stretches.length === 0) print("None of them has this bug.");
  for (const stretch of result.stretches) print(describeStretch(stretch, result).join("\n"));
}
