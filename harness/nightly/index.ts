/** The unattended job. What is slow to load is left until a night runs. */
import type { NightlyOptions, NightlyResult } from "./run-nightly";

export type { NightlyOptions, NightlyResult } from "./run-nightly";
export { schedule } from "./schedule";
export { webhookUrl } from "./webhook";

/** Runs one night: replay, fuzz, prune, export tests, write the reports, and call the webhook. */
export async function runNightly(options: NightlyOptions): Promise<NightlyResult> {
  return (await import("./run-nightly.js")).runNightly(options);
}
