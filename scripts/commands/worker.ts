import type { Command } from "commander";
import { availableParallelism } from "node:os";
import { runWorker } from "../../harness/campaign/remote/remote-worker";
import { MAX_WORKERS, type SharedFlags, redisOption, wholeNumber } from "../terminal/flags";
import { counted, note, print, printJson } from "../terminal/output";
import { logLine } from "../terminal/progress";
import { stopSignal } from "../terminal/signals";
import { targetsFrom } from "../terminal/targets";

type Flags = SharedFlags & { redis: string; workers?: number; config?: string };

export function register(program: Command): void {
  program
    .command("worker")
    .description("Runs slices for the campaigns on a Redis, until it is stopped. It needs no database.")
    .argument("[target...]", "the only targets that it will run (default: the config's)")
    .addOption(redisOption("the Redis that the campaigns use").makeOptionMandatory())
    .option("--workers <n>", "how many slices run at once (default: one a core)", wholeNumber(1, MAX_WORKERS))
    .option("--config <file>", "the config (default: jsonhound.config.json, .ts or .js)")
    .action(async (names: string[], flags: Flags) => {
      const totals = await runWorker({
        redis: flags.redis,
        targets: await targetsFrom(names, flags),
        slots: flags.workers ?? availableParallelism(),
        signal: stopSignal(),
        log: (level, message) => note(logLine(level, message)),
      });
      if (flags.json) printJson(totals);
      else print(`Ran ${counted(totals.slices, "slice")}, with ${counted(totals.executions, "execution")}.`);
    });
}
