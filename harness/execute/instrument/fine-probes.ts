/** What finely instrumented code calls. A condition's counters are numbered as in `SIDES`. */
import { counts, defineGlobal, touch } from "./probes";

/** What to do during one run, beside counting. */
export interface Experiment {
  /** Reverses a condition when it would take the side `predicate` for the nth `time`, or with no `time` always. */
  flip?: { predicate: number; time?: number };
  /** Is told of each predicate as it becomes true, and of each call that is about to be made, which is not counted. */
  watch?(predicate: number): void;
  /** Is told both sides of each comparison, which is known by its first counter. */
  compared?(first: number, left: unknown, right: unknown): void;
}

const operands: unknown[] = [];
let discriminant: unknown;
let flip: Experiment["flip"];
let watch: Experiment["watch"];
let compared: Experiment["compared"];

function hit(predicate: number): void {
  if (counts[predicate]++ === 0) touch(predicate, 1);
  watch?.(predicate);
}

/** Counts a side of a condition. True if the condition is to go the other way. */
function turns(predicate: number): boolean {
  hit(predicate);
  return predicate === flip?.predicate && (flip.time ?? counts[predicate]) === counts[predicate];
}

function codeOf(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && value.length === 1 ? value.charCodeAt(0) : NaN;
}

function condition(first: number, value: unknown): unknown {
  return turns(value ? first + 1 : first) ? !value : value;
}

function comparison(first: number, isOrder: boolean, value: boolean): unknown {
  const [right, left] = [operands.pop(), operands.pop()];
  compared?.(first, left, right);
  if (isOrder && left === right) hit(first + 3);
  else if (Math.abs(codeOf(left) - codeOf(right)) === 1) hit(first + 2);
  return condition(first, value);
}

function switchCase(first: number, value: unknown): unknown {
  const matches = value === discriminant;
  compared?.(first, discriminant, value);
  if (Math.abs(codeOf(value) - codeOf(discriminant)) === 1) hit(first + 2);
  if (!turns(matches ? first + 1 : first)) return value;
  return matches ? NaN : discriminant;
}

function member(predicate: number, key: unknown): unknown {
  if (typeof key === "string" && key in Object.prototype) hit(predicate);
  return key;
}

/** Call it before loading the copy. */
export function installFineProbes(): void {
  const operand = (value: unknown): unknown => (operands.push(value), value);
  const switched = (value: unknown): unknown => (discriminant = value);
  const lastArgument = (call: number, value: unknown): unknown => (watch?.(call), value);
  const hooks = {
    H: hit,
    P: condition,
    Q: comparison,
    A: operand,
    S: switched,
    K: switchCase,
    V: lastArgument,
    Y: member,
  };
  for (const [letter, hook] of Object.entries(hooks)) defineGlobal(`__jh${letter}`, hook);
}

/** Prepares for the next run. */
export function beginFineRun(experiment: Experiment = {}): void {
  // An exception between two operands leaves one behind.
  operands.length = 0;
  ({ flip, watch, compared } = experiment);
}
