/** The stages benchmark: each stage is left out in turn, to show what only it finds. */
import { Command } from "commander";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { bytesOf } from "../../corpus/input";
import { STAGES } from "../../harness/fuzz/stages";
import { packageRoot } from "../../targets/package-root";
import { commaList, parseDuration, wholeNumber } from "../terminal/flags";
import { note, print } from "../terminal/output";
import { type Plant, plantedQuarries, writePlanted } from "./depth/plants";
import { matchBug } from "./discovery/match";
import { requiredBugs } from "./discovery/score";
import { installSubjects, listSubjects, type Subject } from "./discovery/subjects";
import { hunt, type Quarry } from "./hunt";
import { markdownTable } from "./markdown-table";

function quarryOf(subject: Subject): Quarry {
  const { subject: name, adapter: file, dialect, tolerate, bugs } = subject;
  return {
    target: { name, module: `./${path.basename(file)}`, file, root: path.dirname(file), dialect, tolerate },
    bugs: requiredBugs(subject).map(([{ group, id }]) => group ?? id),
    bugOf({ check, input }) {
      const bug = matchBug(bugs, check, "text" in input ? input.text : bytesOf(input).toString())?.bug;
      return bug?.group ?? bug?.id;
    },
  };
}

/** The bugs that the tests plant, each alone in its parser. */
function suiteQuarries(folder: string): Quarry[] {
  const { PLANTS } = createRequire(__filename)(
    path.join(packageRoot, "harness", "testdata", "plant-table.cjs"),
  ) as {
    PLANTS: Record<string, [check: string, input: string | null, ...edits: Plant["edits"]]>;
  };
  return Object.entries(PLANTS).map(([name, [, , ...edits]]) => ({
    target: writePlanted(`suite-${name}`, { edits }, folder),
    bugs: [name],
    bugOf: () => name,
  }));
}

/** Runs the benchmark, and prints its report. */
export async function run(args: string[]): Promise<void> {
  const flags = new Command("npm run bench -- stages")
    .option("--subjects <names>", "those whose name holds one of these, between commas", commaList)
    .option("--stages <names>", "leave out only these", commaList)
    .option("--time <time>", "the longest that a trial lasts", parseDuration, 10_000)
    .option("--seed <n>", "the seed of every trial", wholeNumber(1), 1)
    .exitOverride()
    .parse(args, { from: "user" })
    .opts<{ subjects?: string[]; stages?: string[]; time: number; seed: number }>();
  const { time: ms, seed } = flags;
  const subjects = listSubjects();
  await installSubjects(subjects);
  const folder = mkdtempSync(path.join(tmpdir(), "jsonhound-stages-"));
  const lost = new Map((flags.stages ?? Object.keys(STAGES)).map((stage) => [stage, [] as string[]]));
  let total = 0;
  try {
    for (const quarry of [...subjects.map(quarryOf), ...plantedQuarries(folder), ...suiteQuarries(folder)]) {
      const { name } = quarry.target;
      if (quarry.bugs.length === 0 || flags.subjects?.some((word) => name.includes(word)) === false) continue;
      const bugs = [...(await hunt(quarry, { ms, seed })).keys()];
      total += bugs.length;
      note(`${name}: ${bugs.length} of ${quarry.bugs.length} with every stage`);
      for (const [without, list] of bugs.length > 0 ? lost : []) {
        const found = await hunt({ ...quarry, bugs }, { ms, seed, without });
        const missed = bugs.filter((bug) => !found.has(bug));
        if (missed.length > 0) note(`  without ${without}: ${missed.join(", ")}`);
        list.push(...missed);
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  print(`# Stages\n\nWith every stage, ${total} bugs were found within ${ms / 1000} s (seed ${seed}).\n`);
  const rows = [...lost].map(([stage, bugs]) => [stage, bugs.length, bugs.join(", ")]);
  print(markdownTable(["Left out", "Bugs lost", "Which"], rows));
}
