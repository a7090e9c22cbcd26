/** What a target is, found by trying it, so that a first run does not bury its user in findings. */
import { exportsOf, type LoadedTarget, type TargetSpec } from "../../targets/contract";
import { UserError } from "../../targets/user-error";
import { type Outcome, parsing } from "../checks/common/call";
import type { Rules } from "../checks/common/check";
import { describeOutcome } from "../checks/common/describe";
import { DIALECTS } from "../grammar/dialects";
import type { TargetProfile } from "../model/slice";
import { codeHashOf } from "./code-hash";
import { type Accepting, type Guess, guessDialect } from "./guess-dialect";
import { currentEdges } from "./instrument/coverage";
import { edgesTotal, modules, skipped } from "./instrument/probes";
import type { Limit } from "./limits";
import type { LocalExecutor } from "./local";
import type { Opening } from "./protocol";
import { vetExports } from "./vet";

const HOPELESS = ["]", "{]", '{"a" 1 2}', "[1 2", "@", '["', "[tru e]", "}{"];
const ORDINARY = `[${'{"id":12,"name":"a\\n","tags":[true,null,-1.5e3]},'.repeat(4)}0]`;

/** The rules that a target asks for itself. */
export function declaredRules(target: LoadedTarget): Rules {
  return {
    dialect: DIALECTS[target.dialect ?? "json"],
    tolerate: new Set(target.tolerate),
    exports: exportsOf(target),
    toNumber: target.toNumber,
  };
}

/** Says what a lack of coverage means. `paths` are the distinct lists of edges that the probes ran through. */
function coverageNotes({ name }: TargetSpec, { native }: LoadedTarget, paths: Set<string>): string[] {
  if (paths.size > 1)
    return [...skipped].map(
      ([file, why]) => `${file} cannot be instrumented (${why}), so it gives no guidance.`,
    );
  const [unreadable] = skipped;
  if (unreadable) {
    throw new UserError(
      `Target ${name} yields no coverage: ${unreadable[0]} cannot be instrumented (${unreadable[1]}).`,
      "Compile it to standard JavaScript first.",
    );
  }
  if (paths.has("") && !native) {
    throw new UserError(
      `Target ${name} yields no coverage: none of its own code runs when it parses.`,
      "Point at the module that holds the parser, not one that builds it with eval or loads it by other means.",
    );
  }
  return ["Its work is done in native or built-in code, which has no coverage, so it runs unguided."];
}

/**
 * Probes a loaded target, and sets the executor's rules and step budget to suit it.
 *
 * @throws UserError when it refuses even `1` and `{}`, or its code cannot be given coverage.
 */
export async function probe(
  local: LocalExecutor,
  { spec, declared, fatalProbes = [] }: Opening,
  instrumented: boolean,
): Promise<TargetProfile> {
  const { target, entries, limits, rules } = local;
  const paths = new Set<string>();
  const run = async (text: string, limit?: Limit): Promise<Outcome> => {
    if (fatalProbes.includes(text)) return { kind: "ended", how: "a crash", cost: { steps: 0, ms: 0 } };
    const subject = { text, entry: entries[0] };
    const outcome = await local.guarded(subject, limit)(parsing(subject));
    paths.add(String(currentEdges()));
    return outcome;
  };
  const acceptsAll = async (texts: readonly string[]): Promise<boolean> => {
    for (const text of texts) if ((await run(text)).kind !== "value") return false;
    return true;
  };

  // The first call may build tables, or load the rest of the parser.
  const first = await run("{}", limits.full);
  if (first.kind !== "value" && (await run("1", limits.full)).kind !== "value") {
    throw new UserError(
      `Target ${spec.name} refuses even 1 and {} (${describeOutcome(first)}).`,
      "Name the function that takes JSON text, as in package#export, or write an adapter file that exports parse(text).",
    );
  }
  for (const text of ["{}", ORDINARY]) {
    const { kind, cost } = await run(text, limits.full);
    if (kind === "value") limits.allowFor(cost.steps, text.length);
  }

  const notes: string[] = [];
  const neverRefuses = declared
    ? declared.neverRefuses === true
    : !spec.hasRefused && (await acceptsAll(HOPELESS));
  if (neverRefuses) {
    notes.push(
      "It never refuses an input, so accepts-invalid is off. If it reports errors some other way, write an adapter whose parse(text) throws on them.",
    );
  }
  const accepting: Accepting = async (text) =>
    (await run(text)).kind === "value" ? currentEdges() : undefined;
  const { dialect, note }: Guess =
    target.dialect || neverRefuses || declared
      ? { dialect: target.dialect ?? spec.formerDialect ?? "json" }
      : await guessDialect(accepting, {
          tolerate: target.tolerate,
          guided: () => paths.size > 1,
          former: spec.formerDialect,
        });
  const dialectDetected = dialect !== (target.dialect ?? "json");
  if (note) notes.push(note);
  const surrogate = entries.length > 1 && entries[0] === "parse" ? await run('["\udc00"]') : undefined;
  const utf8Only =
    surrogate?.kind === "value" && Array.isArray(surrogate.value) && surrogate.value[0] === "\ufffd";
  Object.assign(rules, { dialect: DIALECTS[dialect], neverRefuses, utf8Only });
  notes.push(...(await vetExports(local, spec)));
  local.habits.tampers = local.restoreBuiltIns() !== undefined;

  if (instrumented && !declared) notes.push(...coverageNotes(spec, target, paths));
  const files = target.files();
  return {
    dialect,
    dialectDetected,
    tolerate: [...target.tolerate],
    exports: [...rules.exports],
    guided: paths.size > 1,
    neverRefuses,
    edgesTotal: edgesTotal(),
    modules: modules.map(({ file, base, size }) => ({ file, base, size })),
    codeHash: codeHashOf(files, spec),
    files,
    notes,
  };
}
