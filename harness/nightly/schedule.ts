import { Cron } from "croner";
import { UserError } from "../../targets/user-error";

/** A job that runs again and again. */
export interface Schedule {
  /** When it runs next; null once stopped. */
  next(): Date | null;
  /** Starts no further run. One under way goes on. */
  stop(): void;
}

/**
 * Runs `job` at the times that `cron` names, in the local time zone. A time that comes while the job
 * is still running is skipped, and a run that fails does not end the schedule.
 */
export function schedule(
  cron: string,
  job: () => Promise<unknown>,
  onError: (error: unknown) => void,
): Schedule {
  const refuse = (why: string): UserError =>
    new UserError(
      `The schedule ${JSON.stringify(cron)} ${why}`,
      'Give minute, hour, day, month and weekday in quotes, such as "0 3 * * *" for 03:00 every day.',
    );
  // Croner reads anything with a colon as one date, and would then run once.
  if (cron.includes(":")) throw refuse("is not a cron pattern.");
  // Croner's own `protect` starts the missed run as soon as the last one ends.
  let running: Promise<unknown> | undefined;
  const start = (): void => {
    running ??= Promise.resolve()
      .then(job)
      .catch(onError)
      .finally(() => (running = undefined));
  };
  let timer: Cron;
  try {
    timer = new Cron(cron, start);
  } catch (error) {
    throw refuse(`is not a cron pattern: ${(error as Error).message.replace(/^CronPattern: /, "")}`);
  }
  if (!timer.nextRun()) {
    timer.stop();
    throw refuse("names a day that never comes.");
  }
  return { next: () => timer.nextRun(), stop: () => timer.stop() };
}
