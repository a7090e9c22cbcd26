import path from "node:path";
import { type CampaignOptions, runCampaign, runNightly, schedule } from "../harness";
import { HttpError } from "./http-error";

/** What every campaign of the service shares. */
export interface ControlOptions extends Pick<
  CampaignOptions,
  "corpus" | "targets" | "workers" | "seed" | "lane" | "redis" | "onEvent"
> {
  nightly?: { cron: string; ms: number; reportDir?: string; webhook?: string };
  /** Told of each night's result. */
  onNight?(headline: string): void;
  /** Told why a campaign ended early. The service goes on. */
  onError(error: unknown): void;
}

/** What to fuzz. With neither `ms` nor `runs` it goes on until stopped. */
export type Order = Partial<Pick<CampaignOptions, "targets" | "ms" | "runs" | "lane">>;

/** Continuous fuzzing is a row of campaigns, since each starts by replaying findings and ends by pruning. */
const ROUND_MS = 3600_000;
const PAUSE_MS = 1000;
const RETRY_MS = 60_000;

interface Running {
  stop: AbortController;
  ended: Promise<void>;
  campaign?: number;
}

/** Runs the service's campaigns, one at a time: continuous ones, those asked for, and the nightly one. */
export class CampaignControl {
  private running?: Running;
  /** What to start again when a round ends, or after a night has pushed it aside. */
  private continuous?: Order;
  private retry?: NodeJS.Timeout;
  private started = 0;
  private closed = false;
  private readonly nights?: ReturnType<typeof schedule>;
  /** Why the last campaign ended early, until another starts. */
  error?: string;

  constructor(private readonly options: ControlOptions) {
    if (options.nightly) this.nights = schedule(options.nightly.cron, () => this.night(), options.onError);
  }

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  /** The nightly job's pattern and next run, if the service has one. */
  get nightly(): { cron: string; next?: number } | undefined {
    return this.options.nightly && { cron: this.options.nightly.cron, next: this.nights?.next()?.getTime() };
  }

  /** Starts a campaign, and resolves with its id; with none if it ended before it had one. */
  start(order: Order = {}): Promise<number | undefined> {
    if (this.closed) throw new HttpError(503, "The service is stopping.");
    if (this.running)
      throw new HttpError(409, "This service is running a campaign already.", "Stop it first.");
    const { corpus, targets, workers, seed, lane, redis } = this.options;
    const endless = order.ms === undefined && order.runs === undefined;
    this.continuous = endless ? order : undefined;
    return this.launch((hooks) =>
      runCampaign({
        ...{ corpus, workers, redis, ...hooks },
        // With one seed every round would repeat the first.
        seed: seed === undefined ? undefined : (seed + this.started++) % 2 ** 32,
        targets: order.targets ?? targets,
        lane: order.lane ?? lane,
        ...(endless ? { kind: "serve", ms: ROUND_MS, prune: true } : { ms: order.ms, runs: order.runs }),
      }),
    );
  }

  /** Stops the campaign with that id if it is ours, with its results saved. Fuzzing then waits for `start`. */
  async stop(campaign: number): Promise<void> {
    if (this.running?.campaign !== campaign) return;
    this.continuous = undefined;
    await this.halt();
  }

  /** Stops everything, for good. */
  async close(): Promise<void> {
    this.closed = true;
    this.continuous = undefined;
    this.nights?.stop();
    await this.halt();
  }

  private async halt(): Promise<void> {
    clearTimeout(this.retry);
    this.running?.stop.abort();
    await this.running?.ended;
  }

  private launch(
    run: (hooks: Pick<CampaignOptions, "signal" | "onEvent">) => Promise<{ aborted?: boolean }>,
  ): Promise<number | undefined> {
    clearTimeout(this.retry);
    this.error = undefined;
    return new Promise((started) => {
      const running: Running = { stop: new AbortController(), ended: Promise.resolve() };
      const { signal } = running.stop;
      const onEvent: CampaignOptions["onEvent"] = (event) => {
        if (event.type === "start") started((running.campaign = event.campaign));
        // Continuous fuzzing has no end to count down to.
        const endless = event.type === "progress" && this.continuous !== undefined;
        this.options.onEvent?.(
          endless ? { ...event, progress: { ...event.progress, secondsLeft: undefined } } : event,
        );
      };
      const again = (delay: number): void => {
        if (this.continuous && !signal.aborted)
          this.retry = setTimeout(() => void this.start(this.continuous), delay);
      };
      this.running = running;
      running.ended = run({ signal, onEvent })
        .then(
          ({ aborted }) => {
            // Another process has stopped it through the database.
            if (aborted && !signal.aborted) this.continuous = undefined;
            again(PAUSE_MS);
          },
          (error: unknown) => {
            this.error = error instanceof Error ? error.message : String(error);
            this.options.onError(error);
            again(RETRY_MS);
          },
        )
        .finally(() => {
          this.running = undefined;
          started(undefined);
        });
    });
  }

  private async night(): Promise<void> {
    const { corpus, targets, workers, redis, nightly, onNight } = this.options;
    if (!nightly) return;
    await this.halt();
    if (this.closed) return;
    const { ms, webhook, reportDir = path.join(corpus.dataDir, "reports") } = nightly;
    void this.launch(async (hooks) => {
      const summary = await runNightly({ corpus, targets, workers, redis, ms, webhook, reportDir, ...hooks });
      onNight?.(summary.headline);
      return {};
    });
    await this.running?.ended;
  }
}
