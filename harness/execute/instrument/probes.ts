/** What instrumented code calls: edge counters, the step budget and comparison hooks. One set a process. */
import type { ModuleMap } from "./module-map";

export const MAX_EDGES = 1 << 20;
const MAX_FUEL = 2 ** 31 - 1;
/** So many frames on the stack are taken for recursion. */
const DEEP = 64;
const parseJson = JSON.parse;

/** Thrown through the target when its steps are spent. Catching it does not help: every later step throws too. */
export const OUT_OF_FUEL = Object.freeze({ name: "StepBudgetExceeded" });

/** An instrumented module that has been loaded. Its edges are numbered from `base`. */
export interface ProbedModule {
  file: string;
  /** The name of the global that holds its counts, which is made from its path and its code. */
  counters: string;
  base: number;
  size: number;
  map(): ModuleMap;
  /** Getters for its top-level variables. */
  variables: (() => unknown)[];
}

/** Receives both sides of a comparison, or with `right` undefined a value that is being matched piece by piece. */
export type Tracer = (left: unknown, right: unknown, site: number) => void;

/** How often each edge ran in this execution. */
export const counts = new Int32Array(MAX_EDGES);
/** The edges that ran, as `listTouched` leaves them: function by function, in the order in which those were entered. */
export const touched = new Int32Array(MAX_EDGES);
export const modules: ProbedModule[] = [];
/** The modules of the copy that is instrumented for blame. Their counters are numbered from the top down. */
export const fineModules: ProbedModule[] = [];
/** Files that could not be instrumented, with the reason. */
export const skipped = new Map<string, string>();

const fuel = new Int32Array([MAX_FUEL]);
let budget = MAX_FUEL;
/** The edges that have announced themselves, so that reading coverage costs no more than the functions that ran. */
const announced = new Int32Array(MAX_EDGES);
/** For such an edge, where those that it stands for end. A function's entry stands for all the edges within it. */
const ends = new Int32Array(MAX_EDGES);
let announcedLength = 0;
let edgeTotal = 0;
let firstPredicate = MAX_EDGES;
let tracer: Tracer | undefined;
let leftOperand: unknown;
let lastMade: unknown;
let stoppedAt: Error | undefined;

export function touch(edge: number, size: number): void {
  announced[announcedLength++] = edge;
  ends[edge] = edge + size;
}

const stop = (): never => {
  if (stoppedAt === undefined) {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = DEEP;
    stoppedAt = new Error();
    Error.stackTraceLimit = limit;
  }
  throw OUT_OF_FUEL;
};
const left = <T>(value: T): T => (tracer === undefined ? value : (leftOperand = value));
const right = <T>(value: T, site: number): T => (tracer?.(leftOperand, value, site), value);
const whole = <T>(value: T): T => (tracer?.(value, undefined, 0), value);
const made = <T>(error: T): T => (lastMade = error);

/** The compiler builds a constant global into the code, where it would look a module's variable up at every probe. */
export function defineGlobal(name: string, value: unknown): void {
  if (!(name in globalThis)) Object.defineProperty(globalThis, name, { value });
}

/** Makes the function that gives a module its counters, under the global name `counters`, and returns its first edge. */
function registry(known: ProbedModule[], allot: (size: number) => number) {
  return (
    file: string,
    size: number,
    counters: string,
    json: () => string,
    variables: (() => unknown)[],
  ): number => {
    // A target that clears the module cache loads a file again and again; it keeps its counters.
    let module = known.find((each) => each.counters === counters);
    if (!module) {
      if (edgeTotal + size > firstPredicate) throw new RangeError(`it has more than ${MAX_EDGES} edges`);
      let map: ModuleMap | undefined;
      module = {
        file,
        counters,
        base: allot(size),
        size,
        variables,
        map: () => (map ??= parseJson(json()) as ModuleMap),
      };
      known.push(module);
    }
    defineGlobal(counters, counts.subarray(module.base, module.base + size));
    return module.base;
  };
}

/** Makes the probes reachable from instrumented code. Call it before loading a target. */
export function installProbes(): void {
  defineGlobal("__jsonhound", {
    register: registry(modules, (size) => (edgeTotal += size) - size),
    registerFine: registry(fineModules, (size) => (firstPredicate -= size)),
    skipped: (file: string, reason: string) => skipped.set(file, reason),
  });
  const hooks = { T: touch, F: fuel, X: stop, L: left, R: right, W: whole, O: made };
  for (const [letter, hook] of Object.entries(hooks)) defineGlobal(`__jh${letter}`, hook);
}

function clearCounts(): void {
  for (let index = 0; index < announcedLength; index++) {
    const first = announced[index];
    counts[first] = 0;
    for (let edge = first + 1, end = ends[first]; edge < end; edge++) {
      if (ends[edge] !== 0) edge = ends[edge] - 1;
      else counts[edge] = 0;
    }
  }
  announcedLength = 0;
}

/** Fills `touched`, and returns how many of its entries are in use. */
export function listTouched(): number {
  let length = 0;
  for (let index = 0; index < announcedLength; index++) {
    const first = (touched[length++] = announced[index]);
    for (let edge = first + 1, end = ends[first]; edge < end; edge++) {
      if (ends[edge] !== 0) edge = ends[edge] - 1;
      else if (counts[edge] !== 0) touched[length++] = edge;
    }
  }
  return length;
}

/** Clears the counters and allows the next execution `steps` loop turns and calls. */
export function beginExecution(steps: number): void {
  clearCounts();
  lastMade = stoppedAt = undefined;
  fuel[0] = budget = steps < MAX_FUEL ? Math.ceil(steps) : MAX_FUEL;
}

/** Copies the counters. The function that it returns puts them back, in place of later counts or added to them. */
export function saveCounts(): (adding?: boolean) => void {
  const saved: number[] = [];
  for (let index = 0, length = listTouched(); index < length; index++)
    saved.push(touched[index], counts[touched[index]]);
  return (adding) => {
    if (!adding) clearCounts();
    for (let index = 0; index < saved.length; index += 2) {
      const edge = saved[index];
      if (counts[edge] === 0 && ends[edge] !== 0) announced[announcedLength++] = edge;
      counts[edge] += saved[index + 1];
    }
  };
}

/** Lifts the budget, as the target's timers and getters may still run. Returns the steps taken, or -1 if they ran out. */
export function endExecution(): number {
  const remaining = fuel[0];
  fuel[0] = MAX_FUEL;
  return remaining < 0 ? -1 : budget - remaining;
}

/** True when the last execution ran out of steps with a deep stack. */
export function stoppedDeep(): boolean {
  return String(stoppedAt?.stack).split("\n").length > DEEP;
}

/** How many edges the modules loaded so far have. */
export function edgesTotal(): number {
  return edgeTotal;
}

/** True when the target's own code made or threw this error, as opposed to the engine. */
export function wasMadeByTarget(error: unknown): boolean {
  return error === lastMade;
}

/** Sends comparisons to `next`, or nowhere. */
export function trace(next: Tracer | undefined): void {
  tracer = next;
}
