/** Runs libFuzzer on a fuzzer's target, with its counters, seeds and dictionary. */
import type { Trial } from "../../checks/common/check";
import { tryCase } from "../../execute/trial";
import {
  counts,
  edgesTotal,
  endExecution,
  touched,
  listTouched,
  trace,
} from "../../execute/instrument/probes";
import { effects } from "../../execute/containment";
import { writeJournal } from "../../execute/journal";
import { anyCase } from "../cases";
import type { Fuzzer } from "../fuzzer";
import { OutOfTime } from "../meter";
import { Holes } from "./holes";
import { type Feedback, runLibFuzzer } from "./jazzer";

const MAX_LENGTH = 256;
const JSON_WORDS =
  '{"a": "": [] {} true false null \\u0041 \\ud83d \\ude00 \\n -0 1.5 e+ e- , "__proto__"'.split(" ");
/** Room for the counters of modules that the target loads later. */
const SPARE_COUNTERS = 4096;

/**
 * Fuzzes until the budget is spent, or until the share `patience` of it has passed with nothing new.
 *
 * @throws UserError when Jazzer.js does not load on this system.
 */
export async function runByteLane(fuzzer: Fuzzer, patience = Infinity): Promise<void> {
  const { local, meter, investigator, seeds, dictionary } = fuzzer;
  // Blocking is many times faster, but neither the target nor its timers can then be awaited.
  const waits = local.habits.waits || effects.hasStrayed;
  let feedback: Feedback;
  const compare = (left: unknown, right: unknown, site: number): void => {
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
  let [inputs, gains, gainedAt] = [0, -1, 0];
  const goesOn = (): boolean => {
    if (++inputs % 64 !== 0) return meter.runsLeft > 0;
    if (fuzzer.gains > gains || inputs < holes.seeds.length) [gains, gainedAt] = [fuzzer.gains, meter.used()];
    fuzzer.report();
    return !meter.isSpent() && meter.used() - gainedAt < patience;
  };
  const finish = (trial: Trial): boolean => {
    const { counters } = feedback;
    for (let index = listTouched() - 1; index >= 0; index--) {
      counters[touched[index] % counters.length] = Math.min(255, counts[touched[index]]);
    }
    fuzzer.record(trial);
    meter.spend(1, trial.subject.text.length);
    return goesOn();
  };

  writeJournal([], 5000);
  await runLibFuzzer({
    seeds: holes.seeds,
    dictionary: [
      ...JSON_WORDS,
      ...dictionary.words.filter((word) => word.length > 1 && word.isWellFormed()).slice(0, 300),
    ],
    seed: 1 + fuzzer.random.below(2 ** 30),
    maxLength: MAX_LENGTH,
    counters: edgesTotal() + SPARE_COUNTERS,
    sync: !waits,
    start(given) {
      feedback = given;
      trace(compare);
    },
    onInput(bytes) {
      const subject = anyCase(local, fuzzer.random, holes.textOf(bytes));
      // The seeds have been run before, but libFuzzer has to see their coverage.
      const isRepeat = fuzzer.repeats.has(subject) && inputs > holes.seeds.length;
      if (isRepeat || !fuzzer.admits(subject)) return (meter.spend(1, 0), goesOn());
      // libFuzzer makes each input from the last one's coverage, so the journal takes them one at a time.
      if (waits) return local.trial(subject).then(finish);
      writeJournal([subject], local.limits.quick.ms(subject.text.length));
      const trial = tryCase(
        subject,
        local.rules,
        local.habits.stallsEasily ? local.guarded(subject) : local.bare,
      );
      return trial instanceof Promise ? trial.then(finish) : finish(trial);
    },
  }).catch((error) => {
    if (!(error instanceof OutOfTime)) throw error;
  });
  trace(undefined);
  endExecution();
  await fuzzer.settleDoubts(3000);
  await investigator.work();
}
