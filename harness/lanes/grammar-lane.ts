/** The grammar lane: systematic sweeps, mutation of the pool, and large inputs, taking turns. */
import { spell } from "../../corpus/input";
import type { Case } from "../checks/case";
import { EDGE_SIZES } from "../grammar/dictionary";
import { randomValue, type Source } from "../grammar/generate";
import { mutate } from "../grammar/mutators";
import { SIZED, SIZED_FAULTS } from "../grammar/shapes";
import { basics, exhaustive, trials } from "../grammar/sweeps";
import { treeOf } from "../grammar/tree";
import type { Cursor } from "../worker/slice";
import { anyCase, everyCase, malformedCases } from "./cases";
import type { Fuzzer } from "./fuzzer";
import { MAX_SWEPT_SIZE, Scale } from "./scale";

const BATCH = 256;
const DONE = -1;
/** The share of the time for large inputs: while their systematic jobs last, and after. */
const [SCALE_SHARE, LATER_SCALE_SHARE] = [0.3, 0.1];
/** A smaller run has no time for more than the first few large inputs. */
const FIRST_JOBS = 3;

function* sizedInputs(sizes: readonly number[]): Generator<string> {
  for (const size of sizes) for (const shape of [...SIZED, ...SIZED_FAULTS]) yield spell(shape(size));
}

function* sweep(): Generator<string> {
  yield* sizedInputs(EDGE_SIZES.filter((size) => size <= 65));
  yield* exhaustive();
  yield* sizedInputs(EDGE_SIZES.filter((size) => size > 65 && size <= MAX_SWEPT_SIZE));
}

/** Takes texts up to a batch's worth of them, or of characters. */
function take(texts: Iterator<string>): string[] {
  const batch: string[] = [];
  for (let characters = 0; batch.length < BATCH && characters < 30_000;) {
    const next = texts.next();
    if (next.done) break;
    batch.push(next.value);
    characters += next.value.length;
  }
  return batch;
}

async function runExactly(fuzzer: Fuzzer, cases: Case[]): Promise<void> {
  fuzzer.exact = true;
  await fuzzer.run(cases);
  fuzzer.exact = false;
}

const runTexts = (fuzzer: Fuzzer, texts: string[]): Promise<void> =>
  runExactly(
    fuzzer,
    texts.flatMap((text) => everyCase(fuzzer, text)),
  );

/** Runs the basic inputs. Until they have run, code that only failures have reached is not yet a sign of anything. */
export async function runBasics(fuzzer: Fuzzer): Promise<void> {
  const texts = basics();
  for (let batch = take(texts); batch.length > 0 && !fuzzer.meter.isSpent(); batch = take(texts))
    await runTexts(fuzzer, batch);
  if (fuzzer.local.entries.includes("parseBytes")) await runExactly(fuzzer, malformedCases());
}

function randomText({ random, pool }: Fuzzer, source: Source): string {
  const roll = random.below(8192);
  source.maxSize = roll > 300 ? 24 : roll > 30 ? 70 : roll > 2 ? 300 : 5000;
  const choice = random.below(20);
  if (choice < 4) return randomValue(source, choice === 0 ? 3 : 1 + (choice & 1));
  const [base, donor] = [pool.pick(random), pool.pick(random)];
  if (choice < 18) return mutate(base, source, donor, choice < 13);
  const first = mutate(base, source, donor, true);
  return first.length > 2000 ? first : mutate(treeOf(first), source, donor, choice === 18);
}

/** Inputs made from what the target was seen to look for. */
function* leads(fuzzer: Fuzzer): Generator<string> {
  const { untried } = fuzzer.dictionary;
  for (;;) {
    if (fuzzer.leads.length > 0) yield fuzzer.leads.pop()!;
    else if (untried.length === 0) return;
    else {
      const entry = untried.pop()!;
      const isSize =
        typeof entry === "number" &&
        Number.isInteger(entry) &&
        entry > 2 &&
        entry <= 300 &&
        !EDGE_SIZES.includes(entry);
      fuzzer.leads.push(
        ...trials(entry),
        ...(isSize && fuzzer.random.oneIn(entry > 31 && entry < 128 ? 8 : 1) ? sizedInputs([entry]) : []),
      );
    }
  }
}

/** Fuzzes until the budget is spent. */
export async function runGrammarLane(fuzzer: Fuzzer): Promise<void> {
  const { meter, inquiry, assignment } = fuzzer;
  const skips = assignment.cursor === "skip";
  const cursor: Cursor = skips
    ? { sweep: DONE, scale: DONE }
    : { sweep: 0, scale: 0, ...(assignment.cursor as Cursor | undefined) };
  if (!skips) fuzzer.cursor = cursor;
  const source: Source = { random: fuzzer.random, dictionary: fuzzer.dictionary, maxSize: 0 };
  const scale = new Scale(fuzzer);
  const systematic = sweep();
  for (let skipped = 0; skipped < cursor.sweep; skipped++) systematic.next();
  let scaleTime = 0;

  for (let turn = 0; !meter.isSpent(); turn++) {
    await inquiry.work();
    const hasJobs = cursor.scale !== DONE;
    if (
      (hasJobs && cursor.scale < FIRST_JOBS) ||
      scaleTime < (hasJobs ? SCALE_SHARE : LATER_SCALE_SHARE) * meter.now()
    ) {
      const start = meter.now();
      meter.spend(1, 0);
      if (hasJobs) {
        // The supervisor hears first, so that a job which kills this process is not tried again.
        const job = cursor.scale;
        cursor.scale = job + 1 < scale.jobs.length ? job + 1 : DONE;
        fuzzer.report(true);
        await scale.jobs[job]().catch((error) => {
          cursor.scale = job;
          throw error;
        });
      } else await scale.improvise();
      scaleTime += meter.now() - start;
    }
    const texts =
      turn % 3 === 0 ? take(leads(fuzzer)) : turn % 3 === 1 && cursor.sweep !== DONE ? take(systematic) : [];
    if (texts.length > 0) await runTexts(fuzzer, texts);
    else await fuzzer.run(Array.from({ length: BATCH }, () => anyCase(fuzzer, randomText(fuzzer, source))));
    if (turn % 3 === 1 && cursor.sweep !== DONE)
      cursor.sweep = texts.length > 0 ? cursor.sweep + texts.length : DONE;
  }
}
