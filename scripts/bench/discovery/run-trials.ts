import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { runChild } from "./child";
import type { Measurement, Trial, TrialResult } from "./trial";

type Plan = Omit<Trial, "folder">;

async function runTrial(plan: Plan, core: number | undefined): Promise<TrialResult> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "jsonhound-trial-"));
  try {
    const pin = core === undefined ? [] : ["taskset", "-c", String(core)];
    const script = path.join(__dirname, "trial-process.js");
    const run = await runChild([...pin, process.execPath, script, JSON.stringify({ ...plan, folder })]);
    if (run.status !== 0) throw new Error(run.stderr);
    return {
      tool: plan.tool,
      subject: plan.subject.subject,
      seed: plan.seed,
      ...(JSON.parse(run.stdout) as Measurement),
    };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Runs trials, `jobs` at a time. Each is pinned to one of `cores` with all its processes and threads, so equal
 * time is equal CPU time. A trial that breaks is listed in `errors`, and the others go on.
 */
export async function runTrials(
  plans: Plan[],
  { jobs, cores }: { jobs: number; cores: number[] },
): Promise<{ results: TrialResult[]; errors: string[] }> {
  const queue = plans.entries();
  const results: TrialResult[] = [];
  const errors: string[] = [];
  const work = async (core: number | undefined): Promise<void> => {
    for (const [index, plan] of queue) {
      const label = `${plan.tool} on ${plan.subject.subject}, seed ${plan.seed}`;
      try {
        const result = (results[index] = await runTrial(plan, core));
        const found = new Set(result.sightings.map(({ bug }) => bug).filter(Boolean)).size;
        console.error(
          `[${index + 1}/${plans.length}] ${label}: ${found} of ${plan.subject.bugs.length} entries`,
        );
      } catch (error) {
        errors.push(label);
        console.error(`[${index + 1}/${plans.length}] ${label} broke:\n${(error as Error).message}`);
      }
    }
  };
  await Promise.all(Array.from({ length: jobs }, (_, job) => work(cores[job % cores.length])));
  return { results: results.filter(Boolean), errors };
}
