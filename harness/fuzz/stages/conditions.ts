/**
 * Solves a target's conditions one after another, on the copy that shows both sides of every comparison. For
 * `s[1] === "q" && s[4] === "#"` it puts a `q` where the input had the character that was read, and goes on from there.
 */
import { type Edits, editsToward } from "../../grammar/edits";
import type { Source } from "../../grammar/generate";
import { mutate } from "../../grammar/mutators";
import { treeOf } from "../../grammar/tree";
import { openCopy, type Tracer } from "../../identify/blame/copy";
import type { Case } from "../../model/case";
import { plainCase } from "../cases";
import type { Fuzzer } from "../fuzzer";
import { Repeats } from "../repeats";
import { type Reading, Sites } from "../sites";
import type { StageMaker } from "./stage";

/** No character or digit comes twice in a token, so that one which is compared shows where it came from. */
const STARTS = ['["ABCDEFGHIJKLMNOP"]', '{"cdghijkmopqvwxyz":1234.56789}'];
const MAX_LENGTH = 199;
/** Loading the copy takes a while, and the first inputs have cheaper things to find. */
const WARM_UP = 20_000;
const RUNS_A_STEP = 48;

class Solver {
  private readonly sites = new Sites();
  /** Texts that got further than any before, the latest last. */
  private readonly leads: Reading[] = [];
  private readonly repeats = new Repeats(16);
  private readonly own = new Set<string>();
  private readonly starts = [...STARTS];
  private readonly source: Source;
  private seedsRead = 0;
  private runs = 0;
  /** Cases for the fuzzer proper, which keeps or reports them. */
  private found: Case[] = [];

  constructor(
    private readonly fuzzer: Fuzzer,
    private readonly trace: Tracer,
  ) {
    this.source = { random: fuzzer.random, dictionary: fuzzer.dictionary, maxSize: 12 };
  }

  private async read(text: string, isSeed = false): Promise<Reading | undefined> {
    const { fuzzer } = this;
    const subject = plainCase(fuzzer.local, text);
    this.runs++;
    fuzzer.meter.spend(4, text.length);
    if (text.length > MAX_LENGTH || fuzzer.meter.runsLeft <= 0 || !fuzzer.admits(subject)) return undefined;
    if (this.repeats.has(subject)) return undefined;
    fuzzer.meter.executions++;
    const compared: unknown[] = [];
    const { trial, predicates } = await this.trace(subject, {
      compared: (site, left, right) => void (compared.length < 3000 && compared.push(site, left, right)),
    });
    const reading = this.sites.take(subject.text, predicates, compared, isSeed);
    if (!isSeed && (reading.isNew || trial.objection)) this.found.push({ ...subject, extra: "sampled" });
    if (reading.isNew && !isSeed) {
      this.own.add(subject.text);
      fuzzer.newPaths++;
    }
    if (reading.isNew || reading.isNearer) this.leads.push(reading);
    return reading;
  }

  /** Tries the edits that should make each of a lead's unequal comparisons equal. */
  private async follow(lead: Reading): Promise<void> {
    const edits: Edits = editsToward(treeOf(lead.text));
    let best = lead;
    for (const text of this.sites.attempts(lead, edits)) {
      const reading = await this.read(text);
      if (reading && reading.score > best.score) best = reading;
    }
    if (best !== lead && !this.leads.includes(best)) this.leads.push(best);
  }

  /** Makes random changes to the text that has come nearest to turning some condition round. */
  private async climb(): Promise<boolean> {
    const { random, seeds } = this.fuzzer;
    const text = this.sites.nextToClimb();
    if (text === undefined) return false;
    const tree = treeOf(text);
    for (let tries = 0; tries < RUNS_A_STEP && this.leads.length === 0; tries++)
      await this.read(mutate(tree, this.source, seeds.pick(random), !random.oneIn(4)));
    return true;
  }

  async step(): Promise<boolean> {
    const { fuzzer, leads } = this;
    const { frontier } = fuzzer.seeds;
    for (this.runs = 0; this.runs < RUNS_A_STEP && !fuzzer.meter.isSpent();) {
      // Seeds go first: they show what is common, and so needs no solving.
      if (this.seedsRead < frontier.length) {
        const { text } = frontier[this.seedsRead++];
        if (!this.own.has(text)) await this.read(text, true);
      } else if (this.starts.length > 0) {
        const start = await this.read(this.starts.pop()!, true);
        if (start && leads.at(-1) !== start) leads.push(start);
      } else if (leads.length > 0) await this.follow(leads.pop()!);
      else if (!(await this.climb())) break;
    }
    if (this.found.length > 0) await fuzzer.run(this.found.splice(0), "systematic");
    return this.runs > 0;
  }
}

export const conditions: StageMaker = (fuzzer) => {
  let solver: Solver | undefined;
  const isOfUse = fuzzer.opened.profile.guided && !fuzzer.leaks;
  return {
    share: () => (solver || (isOfUse && fuzzer.meter.executions > WARM_UP) ? 0.15 : 0),
    step: async () => (solver ??= new Solver(fuzzer, await openCopy(fuzzer.opened))).step(),
  };
};
