/** Runs libFuzzer on a fuzzer's target, with its counters, seeds and dictionary. */
import type { Trial } from "../../checks/common/check";
import { then } from "../../execute/call";
import { tryCase } from "../../execute/trial";
import {
  counts,
  edgesTotal,
  endExecution,
  touched,
  listTouched,
  trace,
  type Tracer,
} from "../../execute/instrument/probes";
import { effects } from "../../execute/containment";
import { writeJournal } from "../../execute/journal";
import { anyCase } from "../cases";
import type { Fuzzer } from "../fuzzer";
import { Holes } from "./holes";
import { type Feedback, runLibFuzzer } from "./jazzer";

const MAX_LENGTH = 256;
const JSON_WORDS =
  '{"a": "": [] {} true false null \\u0041 \\ud83d \\ude00 \\n -0 1.5 e+ e- , "__proto__"'.split(" ");
/** Room for the counters of modules that the target loads later. */
const SPARE_COUNTERS = 4096;

/** How many inputs libFuzzer makes in one turn. */
const TURN = 128;

/** Says, before each input, whether to run it. It is told whether libFuzzer is still going through its seeds. */
type Gate = (isSeed: boolean) => boolean | Promise<boolean>;

/** Runs libFuzzer until `gate` says no. The target's comparisons go to it, through `compare`. */
function start(fuzzer: Fuzzer, sync: boolean, gate: Gate): { done: Promise<void>; compare: Tracer } {
  const { local, seeds, dictionary } = fuzzer;
  let feedback: Feedback;
  const compare: Tracer = (left, right, site) => {
    if (typeof left === "string" && typeof right === "string") {
      if (left !== right && left.length + right.length > 2)
        feedback.compareStrings(site, left.slice(0, 64), right.slice(0, 64));
    } else if (typeof left === "number" && typeof right === "number" && Math.max(left, right) > 255)
      feedback.compareNumbers(site, left, right);
  };
  const isShort = ({ length }: string): boolean => length < MAX_LENGTH;
  const holes = new Holes(
    seeds.frontier.map(({ text }) => text).filter(isShort),
    seeds.valid().filter(isShort),
  );
  const finish = (trial: Trial): boolean => {
    const { counters } = feedback;
    for (let index = listTouched() - 1; index >= 0; index--)
      counters[touched[index] % counters.length] = Math.min(255, counts[touched[index]]);
    fuzzer.record(trial);
    return true;
  };
  const run = (bytes: Buffer, isSeed: boolean): boolean | Promise<boolean> => {
    const subject = anyCase(local, fuzzer.random, holes.textOf(bytes));
    fuzzer.meter.spend(1, subject.text.length);
    // The seeds have been run before, but libFuzzer has to see their coverage.
    if ((fuzzer.repeats.has(subject) && !isSeed) || !fuzzer.admits(subject)) return true;
    if (!sync && mustWait(fuzzer)) return local.trial(subject).then(finish);
    // libFuzzer makes each input from the last one's coverage, so the journal takes them one at a time.
    writeJournal([subject], local.limits.quick.ms(subject.text.length));
    const caller = local.habits.stallsEasily ? local.guarded(subject) : local.bare;
    return then(tryCase(subject, local.rules, caller), finish);
  };

  let inputs = 0;
  writeJournal([], 5000);
  const done = runLibFuzzer({
    seeds: holes.seeds,
    dictionary: [
      ...JSON_WORDS,
      ...dictionary.words.filter((word) => word.length > 1 && word.isWellFormed()).slice(0, 300),
    ],
    seed: 1 + fuzzer.random.below(2 ** 30),
    maxLength: MAX_LENGTH,
    counters: edgesTotal() + SPARE_COUNTERS,
    sync,
    start(given) {
      feedback = given;
      trace(compare);
    },
    onInput(bytes) {
      const isSeed = inputs++ <= holes.seeds.length;
      return then(gate(isSeed), (goesOn) => goesOn && run(bytes, isSeed));
    },
  });
  return { done, compare };
}

const mustWait = ({ local }: Fuzzer): boolean => local.habits.waits || effects.hasStrayed;

/** Waits for a stretch of libFuzzer's work, and then takes the target's comparisons away from it. */
async function sitOut(fuzzer: Fuzzer, work: Promise<void>): Promise<void> {
  await work.finally(() => trace(undefined));
  endExecution();
  await fuzzer.settleDoubts(3000);
  fuzzer.report();
}

/**
 * Gives libFuzzer the whole budget.
 *
 * @throws UserError when Jazzer.js does not load on this system.
 */
export async function runByteLane(fuzzer: Fuzzer): Promise<void> {
  let inputs = 0;
  // Blocking is faster, but neither the target nor its timers can then be awaited.
  const { done } = start(fuzzer, !mustWait(fuzzer), () => {
    if (++inputs % 64 !== 0) return fuzzer.meter.runsLeft > 0;
    fuzzer.report();
    return !fuzzer.meter.isSpent();
  });
  await sitOut(fuzzer, done);
}

/**
 * libFuzzer starts only once in a process, so it is held between turns, in the middle of an input. The function that
 * is returned gives it one turn, the first of which takes in all its seeds. It throws as `runByteLane` does.
 */
export function inTurns(fuzzer: Fuzzer): () => Promise<void> {
  let left = TURN;
  let [pause, resume] = [(): void => {}, (): void => {}];
  const { done, compare } = start(fuzzer, false, (isSeed) => {
    if ((isSeed || left-- > 0) && !fuzzer.meter.isSpent()) return true;
    pause();
    return new Promise((resolve) => (resume = () => (trace(compare), resolve(true))));
  });
  return () => {
    left = TURN;
    resume();
    return sitOut(fuzzer, Promise.race([done, new Promise<void>((resolve) => (pause = resolve))]));
  };
}
