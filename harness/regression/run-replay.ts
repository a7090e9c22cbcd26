import { hasCorpus, openCorpus } from "../../corpus";
import type { Finding } from "../../corpus/records";
import type { TargetSpec } from "../../targets/contract";
import { UserError } from "../../targets/user-error";
import { openSession } from "../worker/session";
import type { Session } from "../worker/slice";
import { type Replay, replayFinding, replayInput } from "./replay";
import { type PlanOptions, planReplay, type ReplayItem } from "./replay-plan";

/** One replay, with what it was of. */
export interface ReplayResult extends Replay {
  target: string;
  /** The package's version, or the git commit of a file. */
  version?: string;
  finding?: Finding;
  /** The file that held a bare input. */
  file?: string;
}

/** What one pass over a plan gave. A broken target does not stop the others. */
export interface ReplayRun {
  results: ReplayResult[];
  broken: { target: string; error: UserError }[];
  /** The source files of the targets, as far as they are known. */
  files: string[];
}

export interface RunOptions {
  /** Wait for a debugger before each target runs. */
  inspect?: boolean;
  onResult?(result: ReplayResult, spec: TargetSpec): void;
}

function byTarget(items: readonly ReplayItem[]): ReplayItem[][] {
  const groups = new Map<string, ReplayItem[]>();
  for (const item of items) {
    const key = JSON.stringify([item.target, "finding" in item && item.finding.target]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return [...groups.values()];
}

async function replayItem(
  session: Session,
  item: ReplayItem,
  once?: boolean,
): Promise<Omit<ReplayResult, "target">> {
  if ("file" in item) {
    const replays: Replay[] = [];
    for (const reading of item.readings) replays.push(await replayInput(session, reading));
    return { ...(replays.find(({ result }) => result !== "passes") ?? replays[0]), file: item.file };
  }
  const { samples, history, ...finding } = item.finding;
  return { ...(await replayFinding(session, item.finding, { once })), finding };
}

/** Runs a plan against today's code, with one worker for each target in turn. Nothing is stored. */
export async function runReplay(
  items: readonly ReplayItem[],
  { inspect, onResult }: RunOptions = {},
): Promise<ReplayRun> {
  const run: ReplayRun = { results: [], broken: [], files: [] };
  for (const group of byTarget(items)) {
    const { target } = group[0];
    let session: Session | undefined;
    try {
      const spec = await group[0].spec();
      run.files.push(spec.file);
      session = await openSession(spec, { inspect });
      run.files.push(...session.profile.files);
      for (const item of group) {
        const result = { ...(await replayItem(session, item, inspect)), target, version: spec.version };
        run.results.push(result);
        onResult?.(result, spec);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      run.broken.push({ target, error });
    } finally {
      await session?.close();
    }
  }
  return run;
}

/** Plans with the database in `dataDir`, if there is one, and creates none. */
export async function planFrom(
  sources: readonly string[],
  options: Omit<PlanOptions, "corpus"> & { dataDir: string },
): Promise<ReplayItem[]> {
  const corpus = hasCorpus(options.dataDir) ? openCorpus(options.dataDir) : undefined;
  try {
    return await planReplay(sources, { ...options, corpus });
  } finally {
    corpus?.close();
  }
}

/**
 * Replays ids, dashboard addresses, finding files or input files; with none, the stored findings.
 * @throws UserError for a source that does not exist, and for a target that does not load.
 */
export async function replaySources(
  sources: readonly string[],
  options: Omit<PlanOptions, "corpus"> & { dataDir: string },
): Promise<ReplayResult[]> {
  const { results, broken } = await runReplay(await planFrom(sources, options));
  if (broken.length > 0) throw broken[0].error;
  return results;
}
