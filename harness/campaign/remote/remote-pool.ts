import type { LogLevel, WorkerInfo } from "../../../corpus";
import { LostSlice, type Order, type Outcome, type Pool } from "../pool";
import { release } from "../release";
import { Peer } from "./peer";
import { type Assignment, type Card, Reply, SILENCE_MS } from "./protocol";

/** How long a stopped slice has to hand in its result. */
const HAND_IN_MS = 2800;
/** How long a worker that refused a target is left alone with it. */
const REFUSAL_MS = 20_000;
/** After Redis is back, the workers need a moment to reconnect too. */
const SETTLE_MS = 4000;
/** How long a slice waits behind those of other campaigns before the user is told. */
const PATIENCE_MS = 2000;

interface Pending {
  worker: string;
  order: Order;
  heardAt: number;
  /** `held` once it is known to wait behind other campaigns. */
  state: "sent" | "held" | "started";
  settle(outcome: Outcome | LostSlice): void;
}

/** The workers that have joined through Redis. Each slice goes to the queue of one that has its target and a free slot. */
export class RemotePool implements Pool {
  /** Whether a slice has had to wait behind those of other campaigns. */
  wasHeldUp = false;
  private roster: WorkerInfo[] = [];
  private readonly pending = new Map<string, Pending>();
  /** When each worker last refused each target. */
  private readonly refusals = new Map<string, number>();
  private sent = 0;

  private constructor(private readonly peer: Peer) {}

  /** @throws UserError when Redis cannot be reached. */
  static async connect(url: string): Promise<RemotePool> {
    const peer = await Peer.connect(url);
    const pool = new RemotePool(peer);
    await pool.beat().catch((error: unknown) => peer.giveUp(error));
    // One at a time, so that a slice's reports are stored before its result.
    peer.receive(1, (message) => pool.receive(message));
    peer.keepBeating(() => pool.beat());
    return pool;
  }

  /** Says where to log what happens to Redis and to the workers. */
  listen(log: (level: LogLevel, message: string) => void): void {
    this.peer.log = log;
  }

  workers(): WorkerInfo[] {
    return this.peer.connectedAt === undefined ? [] : this.roster;
  }

  hasRoom(target: string): boolean {
    return this.pick(target) !== undefined;
  }

  run(order: Order): Promise<Outcome> {
    const { target, baseline, ...slice } = order.slice;
    const { name, dialect, tolerate, limits } = target;
    const worker = this.pick(name) as string;
    const id = `${this.peer.name}-${++this.sent}`;
    const assignment = {
      ...{ ...slice, id, from: this.peer.name, release, codeHash: order.codeHash ?? "" },
      target: { name, dialect, tolerate, limits },
    } as Assignment;
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const stop = (): void => {
        this.announce().catch((error: Error) => this.peer.complain(error));
        timer = setTimeout(() => {
          const held = this.pending.get(id)?.state === "held";
          const fault = held ? "had no slot free in time" : "did not hand in its slice";
          settle(new LostSlice(`The worker ${worker} ${fault}.`));
        }, HAND_IN_MS);
      };
      // Only the first answer finds the slice pending, so one that is delivered twice counts once.
      const settle = (outcome: Outcome | LostSlice): void => {
        this.pending.delete(id);
        clearTimeout(timer);
        order.signal.removeEventListener("abort", stop);
        if (outcome instanceof LostSlice) reject(outcome);
        else resolve(outcome);
      };
      this.pending.set(id, { worker, order, heardAt: performance.now(), state: "sent", settle });
      order.signal.addEventListener("abort", stop);
      // The card must list the slice before the worker sees it. If sending fails, the silence gives it away.
      this.announce()
        .then(() => this.peer.send(worker, assignment, id))
        .catch((error: Error) => this.peer.complain(error));
    });
  }

  close(): Promise<void> {
    return this.peer.close();
  }

  /** The worker with the most free slots among those that can take this target. */
  private pick(target: string): string | undefined {
    const load = new Map<string, number>();
    for (const { worker } of this.pending.values()) load.set(worker, (load.get(worker) ?? 0) + 1);
    let best = { name: undefined as string | undefined, free: 0 };
    for (const { name, slots, targets } of this.workers()) {
      const free = slots - (load.get(name) ?? 0);
      if (free > best.free && targets.includes(target) && !this.refusals.has(`${name} ${target}`))
        best = { name, free };
    }
    return best.name;
  }

  private receive(message: unknown): void {
    const parsed = Reply.safeParse(message);
    if (!parsed.success) return this.peer.log("warning", "Dropped a malformed message from a worker.");
    const reply = parsed.data;
    const pending = this.pending.get(reply.id);
    if (!pending) return;
    const { worker, order } = pending;
    const target = order.slice.target.name;
    pending.heardAt = performance.now();
    pending.state = "started";
    if (reply.type === "done") {
      const reports = reply.result.reports.filter((report) => report.target === target);
      pending.settle({ worker, result: { ...reply.result, reports }, cut: reply.cut });
    } else if (reply.type === "refused") {
      this.refusals.set(`${worker} ${target}`, performance.now());
      pending.settle(new LostSlice(`The worker ${worker} refused a slice: ${reply.reason}`));
    } else if (reply.type === "progress" || reply.report.target === target) order.onEvent(reply);
  }

  private announce(): Promise<void> {
    const wanted = [...this.pending].filter(([, { order }]) => !order.signal.aborted).map(([id]) => id);
    return this.peer.announce({ role: "coordinator", wanted });
  }

  /** Says so when a slice cannot start because its worker is full with the slices of other campaigns. */
  private noteWaiting(pending: Pending, card: Card | undefined): void {
    if (pending.state !== "sent" || performance.now() - pending.heardAt < PATIENCE_MS) return;
    if (card?.role !== "worker" || !card.serving || card.serving.length < card.slots) return;
    if (card.serving.every((coordinator) => coordinator === this.peer.name)) return;
    pending.state = "held";
    this.wasHeldUp = true;
    this.peer.log(
      "info",
      `Waiting for the worker ${pending.worker}, which is busy with other campaigns. They take turns, a slice at a time.`,
    );
  }

  private async beat(): Promise<void> {
    await this.announce();
    const cards = await this.peer.roster();
    this.roster = [...cards].flatMap(([name, card]) =>
      card.role === "worker"
        ? [{ name, kind: "remote", host: card.host, pid: card.pid, slots: card.slots, targets: card.targets }]
        : [],
    );
    const now = performance.now();
    for (const [key, at] of this.refusals) if (now - at > REFUSAL_MS) this.refusals.delete(key);
    for (const [id, pending] of this.pending) {
      const { worker } = pending;
      this.noteWaiting(pending, cards.get(worker));
      const silent = (): boolean =>
        now - pending.heardAt > SILENCE_MS && now - (this.peer.connectedAt ?? now) > SETTLE_MS;
      // A worker that another campaign keeps busy is silent too, but then the slice is still in its queue.
      if (!silent() || (cards.has(worker) && (await this.peer.isQueued(worker, id))) || !silent()) continue;
      pending.settle(new LostSlice(`Lost a slice on the worker ${worker}; it is planned again.`));
    }
    await this.peer.forgetAllBut((name) => cards.has(name));
  }
}
