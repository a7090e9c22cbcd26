import { hostname } from "node:os";
import type { LogLevel } from "../../../corpus/campaigns";
import type { TargetSpec } from "../../../targets/contract";
import { runSlice } from "../../fuzz/run-slice";
import { Tally } from "../../fuzz/tally";
import { WarmWorkers } from "../../fuzz/warm-workers";
import type { Slice, SliceEvent } from "../../model/slice";
import { release } from "../release";
import { within } from "./connect";
import { Peer } from "./peer";
import { Assignment, type Reply, SILENCE_MS, firstIssue } from "./protocol";

/** How long a worker that is stopped waits for its slices to be handed in. */
const HAND_IN_MS = 2800;
const PROGRESS_EVERY_MS = 1000;

export interface WorkerOptions {
  redis: string;
  /** The only targets that it will run. */
  targets: readonly TargetSpec[];
  /** How many slices run at once. */
  slots: number;
  signal: AbortSignal;
  log(level: LogLevel, message: string): void;
}

/** What a worker did in its life. */
export interface WorkerTotals {
  name: string;
  slices: number;
  executions: number;
  refused: number;
}

interface Running {
  from: string;
  stopper: AbortController;
  /** When its coordinator last showed that it wants it. */
  wantedAt: number;
  done: Promise<void>;
}

/**
 * Runs slices for any coordinator on a Redis until `signal` aborts, and then hands in what it has.
 * @throws UserError when Redis cannot be reached at the start.
 */
export async function runWorker(options: WorkerOptions): Promise<WorkerTotals> {
  const { signal, slots, log } = options;
  const peer = await Peer.connect(options.redis);
  const targets = options.targets.map((spec) => spec.name);
  const totals: WorkerTotals = { name: peer.name, slices: 0, executions: 0, refused: 0 };
  const running = new Map<string, Running>();
  const warm = new WarmWorkers();

  const announce = (): Promise<void> =>
    peer.announce({
      role: "worker",
      host: hostname(),
      pid: process.pid,
      slots: signal.aborted ? 0 : slots,
      targets,
      serving: [...running.values()].map(({ from }) => from),
    });

  /** Stops the slices that their coordinator has dropped, and those whose coordinator has gone. */
  const beat = async (): Promise<void> => {
    await announce();
    for (const [id, slice] of [...running]) {
      const card = await peer.card(slice.from);
      const now = performance.now();
      if (card?.role === "coordinator" && card.wanted.includes(id)) slice.wantedAt = now;
      else if (card || now - Math.max(slice.wantedAt, peer.connectedAt ?? now) > SILENCE_MS / 2)
        slice.stopper.abort();
    }
    await peer.forgetAllBut((name) => [...running.values()].some(({ from }) => from === name));
  };

  const take = async (message: unknown): Promise<void> => {
    const { data: assignment, error } = Assignment.safeParse(message);
    if (error) return log("warning", `Dropped a malformed slice (${firstIssue(error)}).`);
    const { id, from } = assignment;
    const card = await peer.card(from);
    if (running.has(id) || card?.role !== "coordinator") return;
    const stopper = new AbortController();
    if (signal.aborted || !card.wanted.includes(id)) stopper.abort();
    const done = answer(peer, assignment, { ...options, warm }, stopper, totals);
    running.set(id, { from, stopper, wantedAt: performance.now(), done });
    await done.finally(() => running.delete(id));
  };

  peer.log = log;
  await announce().catch((error: unknown) => peer.giveUp(error));
  peer.receive(slots, take);
  peer.keepBeating(beat);
  log("info", `The worker ${peer.name} has joined ${peer.address}, for ${targets.join(", ")}.`);

  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
  announce().catch((error: Error) => peer.complain(error));
  for (const { stopper } of running.values()) stopper.abort();
  await within(HAND_IN_MS, Promise.allSettled([...running.values()].map(({ done }) => done)));
  await Promise.all([warm.close(), peer.close()]);
  return totals;
}

/** Runs one slice, or refuses it, and tells its coordinator. */
async function answer(
  peer: Peer,
  { id, from, release: theirs, codeHash, target, ...rest }: Assignment,
  { targets, log, warm }: WorkerOptions & { warm: WarmWorkers },
  stopper: AbortController,
  totals: WorkerTotals,
): Promise<void> {
  const reply = <Message extends { type: Reply["type"] }>(message: Message): Promise<void> =>
    peer.send(from, { ...message, id }).catch((error: Error) => peer.complain(error));
  const refuse = (reason: string): Promise<void> => {
    totals.refused++;
    log("warning", `Refused a slice of ${target.name}: ${reason}`);
    return reply({ type: "refused", reason });
  };
  const spec = targets.find(({ name }) => name === target.name);
  if (!spec) return refuse("it is not among this worker's targets.");
  if (theirs !== release)
    return refuse(`the worker runs jsonhound ${release}, and the coordinator ${theirs}.`);
  if (stopper.signal.aborted) return reply({ type: "done", cut: true, result: new Tally().finish([]) });

  let ours = codeHash;
  let progress: SliceEvent & { type: "progress" } = { type: "progress", executions: 0, edges: 0 };
  const onEvent = (event: SliceEvent): void => {
    if (event.type === "profile") ours = event.profile.codeHash;
    if (ours !== codeHash) stopper.abort();
    else if (event.type === "progress") progress = event;
    else if (event.type === "report") void reply(event);
  };
  // This also tells the coordinator that a slice lives while its target hangs.
  const pulse = setInterval(() => peer.connectedAt !== undefined && void reply(progress), PROGRESS_EVERY_MS);
  try {
    const { dialect, formerDialect, hasRefused, tolerate, limits } = target;
    const slice: Slice = {
      ...rest,
      target: { ...spec, dialect, formerDialect, hasRefused, tolerate, limits },
    };
    const { profile, ...result } = await runSlice(slice, { signal: stopper.signal, onEvent, warm }).finally(
      () => clearInterval(pulse),
    );
    if (ours !== codeHash) {
      return await refuse(
        `the worker's code hash is ${ours.slice(0, 12)}, and the coordinator's ${codeHash.slice(0, 12)}.`,
      );
    }
    totals.slices++;
    totals.executions += result.executions;
    await reply({ type: "done", cut: stopper.signal.aborted, notes: profile.notes, result });
  } catch (error) {
    await refuse((error as Error).message);
  }
}
