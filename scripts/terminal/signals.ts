import { constants } from "node:os";

/** A launcher such as npm passes on the Ctrl-C that we have had from the terminal already. */
const ECHO_MS = 1000;
const LINGER_MS = 300;

let firstAt: number | undefined;

/** Aborts on Ctrl-C, SIGTERM or a closed terminal, so that the command can save its work. A second one ends it. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => {
      firstAt ??= performance.now();
      if (performance.now() - firstAt > ECHO_MS) process.exit(128 + constants.signals[name]);
      controller.abort();
    });
  }
  return controller.signal;
}

/** Once a stopped command has done its saving, nothing may keep the process: not a target that is still loading. */
export function leaveIfStopped(): void {
  if (firstAt === undefined) return;
  process.stdout.write("", () => setTimeout(() => process.exit(), LINGER_MS).unref());
}
