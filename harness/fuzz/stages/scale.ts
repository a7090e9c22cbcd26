/** Large inputs: is the answer still right, does the stack hold, and does the cost keep in step with the size? */
import { spell } from "../../../corpus/input";
import type { Pattern } from "../../../corpus/records";
import type { Case } from "../../model/case";
import { isNoticeable, MAX_PUMPED } from "../../checks/superlinear";
import { BUFFER_SIZES, EDGE_SIZES } from "../../grammar/dictionary";
import {
  around,
  LONG_TOKENS,
  MEMBERS,
  NESTED,
  PUMPED,
  pumpedWord,
  type Shape,
  SIZED,
  SIZED_FAULTS,
  WIDE,
} from "../../grammar/shapes";
import { MAX_SWEPT_SIZE, straddles } from "../../grammar/sizes";
import { contentOf } from "../../grammar/strings";
import { inPiecesOf } from "../../model/cuts";
import { type Cost, isFailing, type Run } from "../../model/run";
import { DONE } from "../../model/slice";
import { resized, tidy, unseen } from "../../model/pattern";
import { growsTooFast } from "../../minimize/pump";
import type { Fuzzer } from "../fuzzer";
import type { StageMaker } from "./stage";

/** The largest input: past the size at which a regular expression's own stack gives out. */
const HUGE = 16_000_000;
/** A parser that builds its result a character at a time needs tens of bytes for each, so it gets no more than this. */
const LARGE = 1_000_000;

/** Large inputs in very many tiny chunks: a shape, its count, and the bytes in a chunk. Past 2^17, a spread call overflows. */
const TRICKLED: [Shape, number, number][] = [
  [LONG_TOKENS[0], 140_000, 1],
  [around('["', "\u00e9\u20ac\u{1f600}\\n", '"]'), 13_000, 2],
  [WIDE, 70_000, 1],
  [MEMBERS, 20_000, 3],
  [LONG_TOKENS[2], 70_000, 1],
  [LONG_TOKENS[3], 70_000, 1],
];

type Job = () => Promise<void>;

const ladder = (most: number): number[] =>
  [4000, 16_000, 64_000, 256_000, LARGE, 4_000_000, HUGE].filter((size) => size <= most);

class Scale {
  /** The systematic jobs, the likeliest to find something first. */
  readonly jobs: Job[];
  /** Shapes that have shown a bug as they grew. A greater size would only show it again, more slowly. */
  private readonly spent = new WeakSet<object>();
  /** The largest size that each shape has passed on each entry, from which a later job goes on. */
  private readonly reached = new WeakMap<
    Shape,
    Partial<Record<Case["entry"], { size: number; cost: Cost }>>
  >();

  constructor(private readonly fuzzer: Fuzzer) {
    const sized = (counts: number[], shapes: readonly Shape[]): Job[] =>
      counts.flatMap((count) => shapes.map((shape) => () => this.tryCount(shape, count)));
    const pumped = (most: number, shapes: readonly Shape[]): Job[] =>
      shapes.map((shape) => () => this.pump(shape, most));
    const straddled = (least: number, most: number): Job[] =>
      BUFFER_SIZES.filter((size) => size > least && size <= most).map((edge) => async () => {
        for (const pattern of straddles(edge)) await this.run(pattern, fuzzer.local.entries[0]);
      });
    const edges = EDGE_SIZES.filter((size) => size > MAX_SWEPT_SIZE);
    this.jobs = [
      ...sized([20_000], NESTED.slice(0, 1)),
      ...pumped(16_000, [WIDE, LONG_TOKENS[0]]),
      ...sized([65_537], LONG_TOKENS),
      ...pumped(64_000, [MEMBERS]),
      ...pumped(16_000, PUMPED),
      ...pumped(64_000, [WIDE]),
      ...sized([20_000], NESTED.slice(1)),
      ...pumped(HUGE, LONG_TOKENS.slice(0, 1)),
      ...TRICKLED.map((row) => () => this.trickle(...row)),
      ...pumped(64_000, [...PUMPED, ...fuzzer.local.rules.dialect.shapes]),
      ...sized([65_537], fuzzer.local.rules.dialect.shapes),
      ...sized([4097], [...SIZED, ...SIZED_FAULTS]),
      ...straddled(MAX_SWEPT_SIZE, 8192),
      ...pumped(256_000, [WIDE, MEMBERS]),
      ...pumped(HUGE, LONG_TOKENS.slice(1)),
      ...sized([65_537], SIZED.slice(NESTED.length + LONG_TOKENS.length)),
      ...sized([150_000], [NESTED[0], WIDE]),
      ...sized(
        edges,
        SIZED.filter((shape) => shape(2).some(([piece, count]) => piece === "a" && count === 2)),
      ),
      ...straddled(8192, Infinity),
    ];
  }

  /** Undefined when the case was not run, or failed. */
  private async run(
    pattern: Pattern,
    entry: Case["entry"],
    cut?: (size: number) => number[],
  ): Promise<Run | undefined> {
    const { meter, investigator } = this.fuzzer;
    const text = spell(pattern);
    const subject: Case = { text, entry, pattern, cuts: cut?.(Buffer.byteLength(text)) };
    if (meter.runsLeft <= 0 || !this.fuzzer.admits(subject)) return undefined;
    meter.executions++;
    const run = await investigator.executor.run(subject);
    for (const code of run.tolerated ?? []) this.fuzzer.tolerated.add(code);
    if (isFailing(run)) await investigator.investigateNow(run);
    // A fault that is let through may yet be slow.
    return run.failure && !run.failure.faults ? undefined : run;
  }

  private async tryCount(shape: Shape, count: number): Promise<void> {
    const pattern = shape(count);
    for (const entry of this.fuzzer.local.entries) {
      const cutting =
        entry === "parseChunks" ? [(size: number) => [size - 2], inPiecesOf(1000)] : [undefined];
      for (const cut of cutting) if (!(await this.run(pattern, entry, cut))) return;
    }
  }

  private async trickle(shape: Shape, count: number, step: number): Promise<void> {
    if (!this.fuzzer.local.entries.includes("parseChunks") || this.spent.has(TRICKLED)) return;
    // Such a failure takes seconds to look into, and the other rows would most likely show the same bug.
    if (!(await this.run(shape(count), "parseChunks", inPiecesOf(step)))) this.spent.add(TRICKLED);
  }

  /** Measures again, to rule out noise. */
  private async costAgain(subject: Case): Promise<Cost> {
    const { meter, investigator } = this.fuzzer;
    const again = resized(subject, unseen(subject.pattern!, 1));
    return (await meter.uncounted(() => investigator.executor.run(again))).cost;
  }

  /** Runs a shape at four times the size each time, until its cost outgrows it or the size is reached. */
  private async pump(shape: Shape, most: number): Promise<void> {
    const { local, meter, investigator } = this.fuzzer;
    if (this.spent.has(shape)) return;
    const { entries } = local;
    const unit = spell(shape(101)).length - spell(shape(100)).length;
    const reached = this.reached.get(shape) ?? this.reached.set(shape, {}).get(shape)!;
    for (const entry of entries) {
      for (const size of ladder(entry === entries[0] ? most : Math.min(most, 64_000))) {
        const last = reached[entry]?.cost;
        if (size <= (reached[entry]?.size ?? 0)) continue;
        const result = await this.run(
          shape(Math.ceil(size / unit)),
          entry,
          entry === "parseChunks" ? inPiecesOf(16) : undefined,
        );
        if (!result) {
          this.spent.add(shape);
          break;
        }
        const { subject, cost, busiest, ending } = result;
        const isDear = isNoticeable(cost, size, Math.min(1, size / MAX_PUMPED)) && size < MAX_PUMPED;
        if (
          last &&
          isDear &&
          growsTooFast(last, cost, 4) &&
          growsTooFast(last, await this.costAgain(subject), 4)
        ) {
          const failure = { check: "superlinear", manner: "", site: busiest } as const;
          if (await investigator.investigateNow({ ...result, failure })) {
            this.spent.add(shape);
            break;
          }
        }
        reached[entry] = { size, cost };
        const ms = meter.isTimed ? cost.ms : cost.steps / 30_000;
        const inBuiltIns = cost.steps < size / 20 && ms < size / 6000;
        if (size >= 256_000 && !inBuiltIns && (size >= LARGE || ms > 25)) break;
        // An input that is refused at once says nothing more at a greater size.
        if (ending === "refused" && size >= 64_000 && ms < 0.2) break;
      }
    }
  }

  /** Pumps a harvested word, a piece of a seed, or a known shape at a size of its own. */
  async improvise(): Promise<void> {
    const { random, dictionary, seeds } = this.fuzzer;
    const choice = random.below(8);
    if (choice === 0) return this.pump(random.pick(PUMPED), 256_000);
    if (choice < 3) {
      const harvested = dictionary.numbers.filter(
        (size) => Number.isInteger(size) && size > MAX_SWEPT_SIZE && size <= 140_000,
      );
      const count =
        harvested.length > 0 && random.oneIn(2) ? random.pick(harvested) : random.pick(EDGE_SIZES);
      return this.tryCount(
        random.pick([...SIZED, ...SIZED_FAULTS]),
        Math.max(2, count + random.between(-4, 2)),
      );
    }
    const word = random.pick(dictionary.words)?.toWellFormed();
    if (choice < 5 && word) return this.pump(random.pick(pumpedWord(contentOf(word), word)), 16_000);
    const { text } = seeds.pick(random);
    const start = random.below(text.length);
    const end = start + random.between(1, 8);
    const pieces = [text.slice(0, start), text.slice(start, end), text.slice(end)];
    if (pieces[1] === "" || !pieces.every((piece) => piece.isWellFormed())) return;
    return this.pump(
      (count) =>
        tidy([
          [pieces[0], 1],
          [pieces[1], count],
          [pieces[2], 1],
        ]),
      16_000,
    );
  }
}

/** Deep nesting, a long array and a long string are tried at once, however small the budget. */
const FIRST_JOBS = 3;

export const scale: StageMaker = (fuzzer, cursor, name) => {
  const large = new Scale(fuzzer);
  return {
    share: () => (cursor[name] === DONE ? 0.08 : cursor[name] < FIRST_JOBS ? Infinity : 0.3),
    async step() {
      fuzzer.meter.spend(1, 0);
      const job = cursor[name];
      if (job === DONE) return large.improvise().then(() => true);
      // The supervisor hears first, so that a job which kills this process is not tried again.
      cursor[name] = job + 1 < large.jobs.length ? job + 1 : DONE;
      fuzzer.report(true);
      try {
        await large.jobs[job]();
      } catch (error) {
        cursor[name] = job;
        throw error;
      }
      return true;
    },
  };
};
