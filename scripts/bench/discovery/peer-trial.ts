import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { childrenCpuSeconds, runChild } from "./child";
import type { LogEntry } from "./differential";
import { traceFailures, type PeerFailure } from "./trace-failures";
import type { Measurement, Trial } from "./trial";

/** Each restart gets a seed of its own, or it would walk into the same hang again. */
const SEEDS_A_TRIAL = 1000;

async function readLog(log: string): Promise<{ executions: number; failures: PeerFailure[] }> {
  let executions = 0;
  const failures = new Map<string, PeerFailure>();
  for await (const line of createInterface({ input: fs.createReadStream(log) })) {
    let entry: LogEntry;
    try {
      entry = JSON.parse(line);
    } catch {
      // The process was killed in the middle of this line.
      continue;
    }
    if ("executions" in entry) executions += entry.executions;
    else if (!failures.has(`${entry.cuts} ${entry.text}`)) failures.set(`${entry.cuts} ${entry.text}`, entry);
  }
  return { executions, failures: [...failures.values()] };
}

/** Runs a peer until the time is up, starting it again whenever a hang ends it. Tracing its failures is not timed. */
export async function runPeer(trial: Trial): Promise<Measurement> {
  const log = path.join(trial.folder, "log");
  fs.writeFileSync(log, "");
  const script = path.join(__dirname, `${trial.tool}-peer.js`);
  const startedAt = Date.now();
  let edges: number | undefined;
  let firstOutput: string | undefined;
  for (let start = 1, ms = trial.ms; ms > 0; start++, ms = startedAt + trial.ms - Date.now()) {
    const own = {
      ...trial,
      subject: { ...trial.subject, bugs: [] },
      seed: trial.seed * SEEDS_A_TRIAL + start,
    };
    const { stderr } = await runChild([process.execPath, script, JSON.stringify(own), log], {
      cwd: trial.folder,
      ms,
    });
    for (const [, count] of stderr.matchAll(/ cov: (\d+)/g)) edges = Math.max(edges ?? 0, Number(count));
    firstOutput ??= stderr;
  }
  const figures = { seconds: (Date.now() - startedAt) / 1000, cpuSeconds: childrenCpuSeconds(), edges };
  const { executions, failures } = await readLog(log);
  if (executions === 0) throw new Error(`${trial.tool} ran no input:\n${firstOutput}`);
  const sightings = await traceFailures(trial.subject, failures, startedAt);
  return { ...figures, executions, reports: failures.length, sightings };
}
