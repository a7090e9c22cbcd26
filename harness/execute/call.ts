/** Making one call of a target. `counted` makes it, and each other function here wraps one safeguard around that. */
import type { LoadedTarget } from "../../targets/contract";
import type { Call, Outcome } from "../checks/common/call";
import type { Cost } from "../model/run";
import { cpuTime, effects, runWithinCpu, timeCollector } from "./containment";
import { beginExecution, endExecution, OUT_OF_FUEL, wasMadeByTarget } from "./instrument/probes";
import type { Limit } from "./limits";

/** It gives a promise only when it has to wait, since the hot path cannot afford one for every call. */
export type Caller = (call: Call) => Outcome | Promise<Outcome>;

const { setImmediate, setTimeout, clearTimeout } = globalThis;
const TICK_MS = 5;
const MAX_SETTLING_TICKS = 25;

/** A message on its way to the supervisor is no work of the target's. */
const pendingWork = (): number =>
  process.getActiveResourcesInfo().filter((name) => !name.endsWith("WriteWrap")).length;
const sleep = (ms: number): Promise<void> =>
  new Promise((resolve) => (ms > 0 ? setTimeout(resolve, ms) : setImmediate(resolve)));

/** Applies `next` to a value that may have to be waited for. */
export function then<T, U>(value: T | Promise<T>, next: (value: T) => U | Promise<U>): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

function takeExit(cost: Cost): Outcome | undefined {
  const error = effects.exit;
  effects.exit = undefined;
  return error && { kind: "ended", how: error.message, error, cost };
}

/** Time is counted in timer ticks, which a starved process gets fewer of, so a busy machine makes no hang. */
function settlement(pending: unknown, ms: number, patient: boolean): Promise<[Ended, unknown]> {
  return new Promise((resolve) => {
    let ticks = ms / TICK_MS;
    const end = (how: Ended, what?: unknown): void => (clearTimeout(timer), resolve([how, what]));
    const tick = (): void => {
      // A search need not wait on a promise that has nothing left to wake it; only this timer and the channel remain.
      const abandoned = !patient && pendingWork() <= 2;
      if (--ticks < 0 || abandoned || effects.exit || effects.stray) end("stopped");
      else timer = setTimeout(tick, TICK_MS);
    };
    let timer = setTimeout(tick, TICK_MS);
    Promise.resolve(pending).then(
      (value) => end("value", value),
      (error) => end("thrown", error),
    );
  });
}

type Ended = "value" | "thrown" | "stopped";

function finish(target: LoadedTarget, budget: number, how: Ended, what: unknown): Outcome {
  const steps = endExecution();
  const cost = {
    steps: steps < 0 ? Math.ceil(budget) : steps,
    ms: 0,
    cutOff: steps < 0 || how === "stopped",
  };
  if (effects.exit) return takeExit(cost)!;
  if (cost.cutOff) return { kind: "stopped", by: steps < 0 ? "steps" : "promise", cost };
  if (how === "value") return { kind: "value", value: what, cost };
  // With no step counted, nothing is instrumented, and it cannot be known who made an error.
  const own = steps > 0 && wasMadeByTarget(what) ? true : steps > 0 && !target.native ? false : undefined;
  return { kind: "thrown", error: what, own, cost };
}

/** Calls the target under a step budget, and waits for a promise that it returns. */
export function counted(current: { target: LoadedTarget }, limit: Limit): Caller {
  return (call) => {
    const { target } = current;
    const budget = limit.steps(call.length);
    beginExecution(budget);
    try {
      const value = call.invoke(target);
      // A parsed document may well have a key "then", but never one that holds a function.
      if (typeof value !== "object" || typeof (value as PromiseLike<unknown> | null)?.then !== "function")
        return finish(target, budget, "value", value);
      const settling = settlement(value, limit.ms(call.length), limit.patient);
      return settling.then(([how, what]) => finish(target, budget, how, what));
    } catch (error) {
      return finish(target, budget, "thrown", error);
    }
  };
}

/** Adds the call's time to its cost. CPU time includes the compiler's threads, and wall time other processes. */
export function timed(caller: Caller): Caller {
  return (call) => {
    const collecting = timeCollector();
    const [cpu, wall] = [cpuTime(), performance.now()];
    return then(caller(call), (outcome) => {
      const elapsed = performance.now() - wall;
      const ms = Math.min(cpuTime() - cpu, elapsed);
      // The garbage collector makes linear code look steep, once a result outgrows the young generation.
      outcome.cost.ms = ms * Math.max(0, 1 - collecting() / (elapsed || 1));
      return outcome;
    });
  };
}

/** Ends a call that stalls inside a built-in, where no step is counted. It costs a thread for each call. */
export function watched(caller: Caller, limit: Limit): Caller {
  return (call) => {
    let outcome: ReturnType<Caller> | undefined;
    const ms = limit.ms(call.length);
    if (runWithinCpu(ms, () => void (outcome = caller(call)))) return outcome!;
    return {
      kind: "stopped",
      by: "watchdog",
      cost: { steps: Math.max(0, endExecution()), ms, cutOff: true },
    };
  };
}

const pendingTimers = (): number =>
  process.getActiveResourcesInfo().filter((name) => name === "Timeout").length;
/** How many timers have proved to stay, as an interval does. */
let lastingTimers = 0;

/** An earlier call's timer would be held against the next call if it threw, and hide one of that call's if it ended. */
async function outwaitTimers(): Promise<void> {
  await sleep(0);
  for (let ticks = 0; ticks < MAX_SETTLING_TICKS && pendingTimers() > lastingTimers; ticks++) {
    await sleep(ticks === 0 ? 1 : TICK_MS);
    await sleep(0);
  }
  lastingTimers = pendingTimers();
}

/** Waits for the timers that a call leaves behind, since one of them may throw or end the process. */
export function settled(caller: Caller): Caller {
  return async (call) => {
    await outwaitTimers();
    const workBefore = pendingWork();
    effects.stray = effects.exit = undefined;
    const outcome = await caller(call);
    await sleep(0);
    for (let ticks = 0; ticks < MAX_SETTLING_TICKS; ticks++) {
      if (effects.stray || effects.exit || pendingWork() <= workBefore) break;
      await sleep(ticks === 0 ? 1 : TICK_MS);
      // The count is always taken in this phase of the event loop, where it holds none of our own timers.
      await sleep(0);
    }
    const { stray } = effects as { stray?: { error: unknown } };
    effects.stray = undefined;
    const { cost } = outcome;
    const isLate = stray && stray.error !== OUT_OF_FUEL;
    return takeExit(cost) ?? (isLate ? { kind: "thrown", error: stray.error, late: true, cost } : outcome);
  };
}

/** Names the built-in that a call has changed. `restore` puts it back. */
export function restoring(caller: Caller, restore: () => string | undefined): Caller {
  const note = (outcome: Outcome): Outcome => {
    const changed = restore();
    return changed === undefined ? outcome : { ...outcome, changed };
  };
  return (call) => then(caller(call), note);
}
