/** The soak: runs the service, visits its pages, and reports memory, file handles and database size over time. */
import { Command } from "commander";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DATABASE_NAME, countFindings, listCampaigns, openCorpus } from "../../corpus";
import { UserError } from "../../targets/user-error";
import { parseDuration, wholeNumber } from "../terminal/flags";
import { note, print, printJson } from "../terminal/output";
import { listProcesses, startCli } from "./cli-process";
import { markdownTable } from "./markdown-table";
import { median } from "./median";

const PERIODS = 10;
const PAGES = ["/", "/findings", "/api/findings", "/metrics"];

const COLUMNS = {
  serviceMb: "Service MB",
  serviceHandles: "Service handles",
  workers: "Workers",
  workerMb: "Largest worker MB",
  workerHandles: "Most handles of a worker",
  databaseMb: "Database MB",
  journalMb: "Its WAL MB",
} as const;

type Sample = Record<keyof typeof COLUMNS | "seconds", number>;

/** Zero for a process that has just ended, and where there is no /proc. */
function handlesOf(pid: number): number {
  try {
    return readdirSync(`/proc/${pid}/fd`).length;
  } catch {
    return 0;
  }
}

function sample(pid: number, database: string, seconds: number): Sample {
  const processes = listProcesses();
  const workers = processes.filter(({ parent }) => parent === pid);
  const megabytes = (file: string): number => (existsSync(file) ? statSync(file).size / 2 ** 20 : 0);
  return {
    seconds,
    serviceMb: processes.find((each) => each.pid === pid)?.megabytes ?? 0,
    serviceHandles: handlesOf(pid),
    workers: workers.length,
    workerMb: Math.max(0, ...workers.map((worker) => worker.megabytes)),
    workerHandles: Math.max(0, ...workers.map((worker) => handlesOf(worker.pid))),
    databaseMb: megabytes(database),
    journalMb: megabytes(`${database}-wal`),
  };
}

async function watch(
  args: string[],
  data: string,
  ms: number,
): Promise<{ samples: Sample[]; stopMs: number }> {
  const service = startCli(["serve", ...args, "--port", "0", "--data", data]);
  const samples: Sample[] = [];
  try {
    const [url] = await service.waitFor(/http:\/\/127\.0\.0\.1:\d+/);
    for (const startedAt = Date.now(); Date.now() - startedAt < ms; await sleep(Math.min(2000, ms / 30))) {
      if (service.child.exitCode !== null)
        throw new UserError(`The service ended: ${(await service.ended).stderr}`);
      const page = PAGES[samples.length % PAGES.length];
      const response = await fetch(url + page);
      await response.arrayBuffer();
      if (!response.ok) throw new UserError(`${page} answered ${response.status}.`);
      samples.push(
        sample(service.child.pid as number, path.join(data, DATABASE_NAME), (Date.now() - startedAt) / 1000),
      );
    }
    const stoppedAt = Date.now();
    service.child.kill();
    await service.ended;
    return { samples, stopMs: Date.now() - stoppedAt };
  } finally {
    service.child.kill();
    await service.ended;
  }
}

/** Runs the soak, and prints its report. */
export async function run(args: string[]): Promise<void> {
  const command = new Command("npm run bench -- soak")
    .argument("[target...]", "what to serve (default: the reference parser and the examples)")
    .option("--time <time>", "how long", parseDuration, 1_800_000)
    .option("--workers <n>", "how many workers", wholeNumber(1, 256), 2)
    .option("--json", "print every sample as JSON")
    .exitOverride()
    .parse(args, { from: "user" });
  const { time, workers, json } = command.opts<{ time: number; workers: number; json?: boolean }>();
  const data = mkdtempSync(path.join(tmpdir(), "jsonhound-soak-"));
  try {
    note(`Running the service for ${time / 1000} s`);
    const { samples, stopMs } = await watch([...command.args, "--workers", `${workers}`], data, time);
    const corpus = openCorpus(data);
    const executions = listCampaigns(corpus).reduce((sum, campaign) => sum + campaign.executions, 0);
    const end = {
      executions,
      findings: countFindings(corpus),
      integrity: corpus.db.pragma("integrity_check", { simple: true }),
      stopMs,
    };
    corpus.close();
    if (json) return printJson({ ...end, samples });

    const period = time / 1000 / PERIODS;
    const rows = Array.from({ length: PERIODS }, (_, index) => {
      const within = samples.filter(
        ({ seconds }) => Math.min(Math.floor(seconds / period), PERIODS - 1) === index,
      );
      const cells = (Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).map((column) => {
        const values = within.map((each) => each[column]);
        const round = (value: number): number => +value.toFixed(value < 20 ? 1 : 0);
        return values.length === 0
          ? "–"
          : `${round(median(values) as number)} (${round(Math.max(...values))})`;
      });
      return [+(((index + 1) * period) / 60).toFixed(2), ...cells];
    });
    print(
      `# Soak\n\nMedian (and peak) of each period, on Node ${process.versions.node}. Memory is resident size.\n`,
    );
    print(markdownTable(["Up to minute", ...Object.values(COLUMNS)], rows));
    print(
      `\n${executions.toLocaleString("en-US")} executions and ${end.findings} findings. SIGTERM took ${stopMs} ms; integrity check: ${String(end.integrity)}.`,
    );
  } finally {
    rmSync(data, { recursive: true, force: true });
  }
}
