/** Keeps a target's side effects from ending or stalling the worker. It is no sandbox: it stops accidents only. */
import { GCProfiler, setFlagsFromString } from "node:v8";
import { createContext, runInNewContext, Script } from "node:vm";
import { Worker } from "node:worker_threads";
import { OUT_OF_FUEL } from "./instrument/probes";

/** What the target has done beside returning or throwing, since these were last cleared. */
export const effects: { exit?: Error; stray?: { error: unknown }; hasStrayed: boolean } = {
  hasStrayed: false,
};

/** The real `process.exit`. */
export const exitProcess = process.exit.bind(process);

/** Turns `process.exit` and stray errors into `effects`, and discards what the target prints. */
export function contain(): void {
  process.exit = (code): never => {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 10;
    effects.exit ??= new Error(`process.exit(${code ?? 0})`);
    Error.stackTraceLimit = limit;
    throw effects.exit;
  };
  const stray = (error: unknown): void => {
    if (error === OUT_OF_FUEL) return;
    if (error !== effects.exit) effects.stray ??= { error };
    effects.hasStrayed = true;
  };
  process.on("uncaughtException", stray).on("unhandledRejection", stray);

  const ignore = (): boolean => true;
  for (const name of ["log", "info", "warn", "error", "debug", "trace", "dir"] as const)
    console[name] = ignore;
  process.stdout.write = process.stderr.write = ignore;
}

/** The CPU time that this process has used, in milliseconds. A busy machine does not stretch it. */
export function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const profiler = new GCProfiler();

/** The function that it returns gives the milliseconds that the garbage collector has run since. */
export function timeCollector(): () => number {
  // A call that the watchdog ended has left it running.
  profiler.stop();
  profiler.start();
  return () => (profiler.stop()?.statistics ?? []).reduce((sum, { cost }) => sum + cost / 1000, 0);
}

let collect: (() => void) | undefined;

/** Frees all garbage now. The engine lets large strings pile up to a hundred megabytes before it does. */
export function collectGarbage(): void {
  if (!collect) setFlagsFromString("--expose-gc");
  (collect ??= runInNewContext("gc") as () => void)();
}

const context = createContext({ action: undefined });
const script = new Script("action()");
/** A busy machine can stretch a time limit by this much. */
const MAX_STRETCH = 8;

/** Runs `action`, ending it after `ms` even inside a built-in such as a regular expression. False if it was ended. */
export function runWithin(ms: number, action: () => void): boolean {
  context.action = action;
  try {
    script.runInContext(context, { timeout: Math.ceil(ms), displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  }
}

/** Like `runWithin`, but `ms` is CPU time: an action that was starved of it is run again with longer. */
export function runWithinCpu(ms: number, action: () => void): boolean {
  const start = cpuTime();
  if (runWithin(ms, action)) return true;
  const share = (cpuTime() - start) / ms;
  return share < 0.7 && runWithin(ms * Math.min(MAX_STRETCH, 1.2 / share), action);
}

/** Ends this process when its parent goes, even if the main thread is stuck.  */
export function dieWithParent(): void {
  const watch = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, "SIGKILL"), 500)`;
  new Worker(watch, { eval: true, stdout: true, stderr: true }).unref();
}
