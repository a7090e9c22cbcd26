import { statSync } from "node:fs";
import { openSession, type TargetSpec } from "../harness";
import { HttpError } from "./http-error";

/** A target held in a worker process. */
export type Session = Awaited<ReturnType<typeof openSession>>;

/** Bounds on what requests can make the service run. */
export interface PoolLimits {
  /** Worker processes kept at once. */
  open: number;
  /** Jobs that run at once; fewer than `open`, so that there is always an idle process to end. */
  running: number;
  /** Jobs that may wait. One more is refused. */
  waiting: number;
  /** The time that one job gets, after which its process is ended. */
  jobMs: number;
  /** The time after which an unused process is ended. */
  idleMs: number;
}

const LIMITS: PoolLimits = { open: 8, running: 3, waiting: 200, jobMs: 60_000, idleMs: 120_000 };

interface Idle {
  name: string;
  session: Session;
  stamp: string;
  timer: NodeJS.Timeout;
}

/** Changes when any of the target's source files is saved. */
function stampOf(session: Session): string {
  return session.profile.files.map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs).join();
}

/** Lends worker processes to requests, one request at a time each, always holding the code that is on disk. */
export class SessionPool {
  private readonly limits: PoolLimits;
  /** The longest unused first. */
  private idle: Idle[] = [];
  private readonly lent = new Set<Session>();
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private closed = false;

  constructor(
    limits: Partial<PoolLimits> = {},
    private readonly open: (spec: TargetSpec) => Promise<Session> = openSession,
  ) {
    this.limits = { ...LIMITS, ...limits };
  }

  /** Runs `job` on a session of the target, when its turn comes. */
  async use<T>(spec: TargetSpec, job: (session: Session) => Promise<T>): Promise<T> {
    await this.takeTurn();
    try {
      const { session, stamp } = await this.borrow(spec);
      this.lent.add(session);
      try {
        const result = await this.inTime(spec.name, () => job(session));
        const timer = setTimeout(() => void this.end(session), this.limits.idleMs).unref();
        this.idle.push({ name: spec.name, session, stamp, timer });
        return result;
      } catch (error) {
        await this.end(session);
        throw error;
      } finally {
        this.lent.delete(session);
      }
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  /** Ends every process, and refuses further jobs. */
  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.lent, ...this.idle.map((each) => each.session)].map((each) => this.end(each)));
  }

  private async takeTurn(): Promise<void> {
    if (this.running < this.limits.running) this.running++;
    else if (this.waiting.length < this.limits.waiting)
      await new Promise<void>((go) => this.waiting.push(go));
    else throw new HttpError(429, "Too many requests are waiting for a target.", "Try again in a moment.");
  }

  private async borrow(spec: TargetSpec): Promise<{ session: Session; stamp: string }> {
    this.refuseIfClosed();
    const kept = this.idle.find((each) => each.name === spec.name);
    if (kept && kept.stamp === stampOf(kept.session)) {
      this.forget(kept.session);
      return kept;
    }
    const surplus = kept ?? (this.idle.length + this.running > this.limits.open ? this.idle[0] : undefined);
    if (surplus) await this.end(surplus.session);
    const session = await this.open(spec);
    return { session, stamp: stampOf(session) };
  }

  private async inTime<T>(name: string, job: () => Promise<T>): Promise<T> {
    this.refuseIfClosed();
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_resolve, reject) => {
      const error = new HttpError(504, `${name} did not finish within ${this.limits.jobMs / 1000} s.`);
      timer = setTimeout(() => reject(error), this.limits.jobMs).unref();
    });
    return Promise.race([job(), late]).finally(() => clearTimeout(timer));
  }

  private refuseIfClosed(): void {
    if (this.closed) throw new HttpError(503, "The service is stopping.");
  }

  private forget(session: Session): void {
    clearTimeout(this.idle.find((each) => each.session === session)?.timer);
    this.idle = this.idle.filter((each) => each.session !== session);
  }

  private end(session: Session): Promise<void> {
    this.forget(session);
    return session.close();
  }
}
