/** The check that both peers run: the one that a competent user would write, with `JSON.parse` as the oracle. */
import { appendFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Check } from "../../../corpus/records";
import type { TargetModule } from "../../../targets/contract";
import type { Trial } from "./trial";

/** A text, and where to cut it for a streaming parser. */
export interface PeerInput {
  text: string;
  cuts?: number[];
}

/** A line of a peer's log. */
export type LogEntry = (PeerInput & { check: Check; at: number }) | { executions: number };

type Outcome = { accepted: true; value: unknown } | { accepted: false; error: unknown };
type Container = Record<string, unknown>;

/** A hang ends the process, and with it whatever has not been written. */
const FLUSH_MS = 20;

function attempt(call: () => unknown): Outcome {
  try {
    return { accepted: true, value: call() };
  } catch (error) {
    return { accepted: false, error };
  }
}

function compare(expected: unknown, actual: unknown): Check | undefined {
  for (const pairs = [[expected, actual]]; pairs.length > 0;) {
    const [want, got] = pairs.pop() as [Container, Container];
    if (Object(want) !== want || Object(got) !== got) {
      if (Object.is(want, got)) continue;
      return "wrong-value";
    }
    if (Array.isArray(want) !== Array.isArray(got)) return "wrong-value";
    if (![null, Object.getPrototypeOf(want)].includes(Object.getPrototypeOf(got))) return "prototype";
    if (Object.hasOwn(want, "__proto__") && !Object.hasOwn(got, "__proto__")) return "prototype";
    const keys = Object.keys(want);
    if (keys.length !== Object.keys(got).length) return "wrong-value";
    for (const key of keys) pairs.push([want[key], got[key]]);
  }
  return undefined;
}

function judge(expected: Outcome, actual: Outcome, strict: boolean): Check | undefined {
  if (actual.accepted) {
    if (expected.accepted) return compare(expected.value, actual.value);
    return strict ? "accepts-invalid" : undefined;
  }
  const { error } = actual;
  if (error instanceof RangeError && /call stack/.test(error.message)) return "stack-overflow";
  if (error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError)
    return "exception";
  return expected.accepted ? "rejects-valid" : undefined;
}

/** Runs inputs against a subject, and logs each failure instead of throwing, so that the tool goes on. */
export class Differential {
  private lines = "";
  private executions = 0;
  private flushedAt = 0;

  private constructor(
    private readonly target: TargetModule,
    private readonly strict: boolean,
    private readonly log: string,
  ) {}

  static async open({ subject }: Trial, log: string): Promise<Differential> {
    const module = await import(pathToFileURL(subject.adapter).href);
    return new Differential(module.default ?? module, subject.dialect === "json", log);
  }

  /** True when the subject takes chunks, so that inputs should come with cuts. */
  get streams(): boolean {
    return this.target.parseChunks !== undefined;
  }

  run({ text, cuts }: PeerInput): void {
    const expected = attempt(() => JSON.parse(text));
    const verdictOn = (call: () => unknown): Check | undefined => {
      this.executions++;
      return judge(expected, attempt(call), this.strict);
    };
    const whole = verdictOn(() => this.target.parse!(text));
    if (whole) this.record({ text }, whole);
    else if (cuts) {
      const bytes = new TextEncoder().encode(text);
      const chunks = [0, ...cuts].map((start, i) => bytes.slice(start, cuts[i]));
      if (verdictOn(() => this.target.parseChunks!(chunks))) this.record({ text, cuts }, "chunk-split");
    }
    if (Date.now() - this.flushedAt >= FLUSH_MS) this.flush();
  }

  record(input: PeerInput, check: Check): void {
    this.lines += `${JSON.stringify({ ...input, check, at: Date.now() })}\n`;
  }

  flush(): void {
    appendFileSync(this.log, `${this.lines}${JSON.stringify({ executions: this.executions })}\n`);
    [this.lines, this.executions, this.flushedAt] = ["", 0, Date.now()];
  }
}

/** Turns any numbers into distinct, ascending cuts inside a text's UTF-8. */
export function cutsFrom(text: string, choices: Iterable<number>): number[] {
  const length = Buffer.byteLength(text);
  const cuts = new Set([...choices].map((choice) => choice % (length || 1)));
  return [...cuts].filter((cut) => cut > 0).sort((a, b) => a - b);
}

/** What a fuzzer's bytes mean: the text, after which a streaming subject's last two bytes choose the cuts. */
export function decodeFuzzerBytes(bytes: Buffer, streams: boolean): PeerInput {
  if (!streams) return { text: bytes.toString() };
  const text = bytes.subarray(0, -2).toString();
  return { text, cuts: cutsFrom(text, bytes.subarray(-2)) };
}
