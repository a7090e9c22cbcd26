import { randomInt } from "node:crypto";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { endCampaign, listFindings, markInterrupted, startCampaign } from "../../corpus";
import { UserError } from "../../targets/user-error";
import type { CampaignOptions, CampaignResult } from "./contract";
import { Coordinator } from "./coordinator";
import { CampaignLog } from "./log";
import { LocalPool, type Pool } from "./pool";
import type { RemotePool } from "./remote/remote-pool";
import { TargetRun } from "./target-run";

/**
 * Replays the targets' stored findings, then fuzzes them until the budget is spent or `signal` aborts.
 * Whatever it reports is in the database by then. A broken target is left out, with its `error` in the result.
 * @throws UserError when no target loads, or Redis cannot be reached.
 */
export async function runCampaign(options: CampaignOptions): Promise<CampaignResult> {
  const { corpus, kind = "fuzz", ms, runs, lane = "both", redis, onEvent = () => {} } = options;
  const { seed = randomInt(2 ** 31), workers = redis ? 0 : availableParallelism() } = options;
  const specs = [...new Map(options.targets.map((spec) => [spec.name, spec])).values()];
  if (specs.length === 0)
    throw new UserError("There is no target to fuzz.", "Name one, or list it in the config.");
  if (workers === 0 && !redis)
    throw new UserError("With no workers nothing would run.", "Give --workers 1 or more, or --redis URL.");

  const local = new LocalPool(
    workers,
    specs.map((spec) => spec.name),
  );
  const pools: Pool[] = [local];
  const remote = redis ? await connectRemotePool(redis) : undefined;
  if (remote) pools.push(remote);
  try {
    markInterrupted(corpus);
    const id = startCampaign(corpus, kind, { ms, runs, seed, workers, lane });
    const log = new CampaignLog(corpus, id, onEvent);
    try {
      onEvent({ type: "start", campaign: id, seed, workers });
      const resumes = kind === "nightly" && runs === undefined;
      const setting = { seed, remote: remote !== undefined, alone: specs.length === 1, resumes };
      const targets = specs.map((spec) => new TargetRun(log, spec, setting));
      const coordinator = new Coordinator(log, targets, local, pools, options);
      remote?.listen((level, message) => coordinator.guard(() => log.say(level, message)));
      await coordinator.run();
      const result = conclude(log, targets, coordinator.aborted, options, remote);
      endCampaign(corpus, id, coordinator.aborted ? "stopped" : "finished");
      return { id, seed, ...result };
    } catch (error) {
      try {
        endCampaign(corpus, id, "failed", (error as Error).message);
      } catch {
        // The disk that ended the campaign may refuse this too; the next start marks it as interrupted.
      }
      throw error;
    }
  } finally {
    await Promise.all([local.warm.close(), remote?.close()]);
  }
}

/** BullMQ takes a while to load, and one machine has no use for it. */
function connectRemotePool(url: string): Promise<RemotePool> {
  const module = createRequire(__filename)("./remote/remote-pool") as { RemotePool: typeof RemotePool };
  return module.RemotePool.connect(url);
}

function conclude(
  log: CampaignLog,
  runs: readonly TargetRun[],
  aborted: boolean,
  { lane }: CampaignOptions,
  remote: RemotePool | undefined,
): Omit<CampaignResult, "id" | "seed"> {
  // The byte lane seldom makes valid JSON, so alone it says little about tolerations.
  const targets = runs.map(({ ledger }) => ledger.result(!aborted && lane !== "bytes", lane !== "bytes"));
  log.record(targets, true);
  if (!aborted && targets.every((target) => target.slices === 0)) {
    if (runs.every(({ ledger }) => ledger.error)) {
      if (runs.length === 1) throw runs[0].ledger.error;
      throw new UserError(`All ${runs.length} targets are broken. The first: ${targets[0].error}`);
    }
    if (remote) {
      throw new UserError(
        "No worker ran a slice of this campaign.",
        remote.wasHeldUp
          ? "Other campaigns kept the workers busy. Give it more --time, add a worker, or run slices here with --workers N."
          : "Start one with `jsonhound worker --redis URL`, on the same targets and the same code.",
      );
    }
  }
  for (const { name, slices, error, executions, staleTolerations } of targets) {
    if (slices === 0 && !error && !aborted) log.say("warning", "The budget ran out before its turn.", name);
    if (staleTolerations.length === 0) continue;
    const count = executions.toLocaleString("en-US");
    log.say(
      "warning",
      `Stale tolerations, never needed in ${count} executions: ${staleTolerations.join(", ")}.`,
      name,
    );
  }
  const status = ["open", "regressed", "flaky", "ignored", "duplicate"] as const;
  return {
    executions: targets.reduce((sum, target) => sum + target.executions, 0),
    seconds: Math.round(log.ms) / 1000,
    aborted,
    targets,
    findings: targets.flatMap(({ name }) => listFindings(log.corpus, { target: name, status })),
    changes: log.changes(),
  };
}
