import { Worker } from "node:worker_threads";
import { type Answer, ANSWER_FD } from "./protocol";

/** A call that waits, and so uses no CPU, gets this many times its limit by the clock. */
const WAIT_FACTOR = 15;

const THREAD = `
  const { parentPort } = require("node:worker_threads");
  const { writeSync } = require("node:fs");
  const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
  let timer;
  parentPort.on("message", ({ limitMs, line }) => {
    const cpuEnd = cpuMs() + limitMs;
    const clockEnd = performance.now() + limitMs * ${WAIT_FACTOR};
    clearInterval(timer);
    timer = setInterval(() => {
      if (cpuMs() < cpuEnd && performance.now() < clockEnd) return;
      try {
        writeSync(${ANSWER_FD}, line);
      } finally {
        process.kill(process.pid, "SIGKILL");
      }
    }, 25);
  });`;

let thread: Worker | undefined;

/**
 * Gives `answer` and ends this process once it has used `limitMs` more of CPU time, so that a busy machine
 * raises no false alarm. It watches from a thread, since an endless loop lets no timer fire.
 */
export function watch(limitMs: number, answer: Answer): void {
  thread ??= new Worker(THREAD, { eval: true, execArgv: [] });
  thread.unref();
  thread.postMessage({ limitMs, line: `${JSON.stringify(answer)}\n` });
}
