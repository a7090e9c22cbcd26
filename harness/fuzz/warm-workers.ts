/** Workers that have ended a slice in good order, and wait for the next one of their target with their code compiled. */
import { codeHashOf } from "../execute/code-hash";
import type { WorkerProcess } from "../execute/worker-process";
import type { Slice, TargetProfile } from "../model/slice";

/** No hash covers a file that a target loads late, so a worker is not trusted to hold today's code for longer. */
const MAX_AGE_MS = 600_000;
const MAX_IDLE_MS = 10_000;

export interface Warm {
  worker: WorkerProcess;
  profile: TargetProfile;
  bornAt: number;
}

/** A budget in runs must repeat exactly, whatever ran before. libFuzzer alone cannot start twice in a process. */
const canShare = ({ lane, budget }: Slice): boolean => lane === "grammar" && budget.runs === undefined;

const keyOf = ({ target, baseline, without }: Slice): string =>
  JSON.stringify([target, { ...baseline, favoured: undefined }, without]);

function holdsTodaysCode({ profile, bornAt }: Warm, { target }: Slice): boolean {
  try {
    return performance.now() - bornAt < MAX_AGE_MS && codeHashOf(profile.files, target) === profile.codeHash;
  } catch {
    return false;
  }
}

export class WarmWorkers {
  private readonly idle: (Warm & { key: string; timer: NodeJS.Timeout })[] = [];
  private isClosed = false;

  /** A worker for a slice, if one suits it. If not, the longest idle ends, so that there are never more than ran at once. */
  take(slice: Slice): Warm | undefined {
    const key = keyOf(slice);
    const at = this.idle.findIndex((each) => each.key === key);
    const warm = this.idle.splice(Math.max(0, at), 1).at(0);
    clearTimeout(warm?.timer);
    if (warm?.key === key && canShare(slice) && holdsTodaysCode(warm, slice)) return warm;
    void warm?.worker.close();
    return undefined;
  }

  /** False if the worker is of no further use. */
  keep(slice: Slice, warm: Warm): boolean {
    if (this.isClosed || !canShare(slice)) return false;
    // The workers that wait came in the order in which their timers run out.
    const timer = setTimeout(() => void this.idle.shift()?.worker.close(), MAX_IDLE_MS);
    this.idle.push({ ...warm, key: keyOf(slice), timer });
    return true;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.idle.splice(0).map(({ worker, timer }) => (clearTimeout(timer), worker.close())));
  }
}
