/** Times the pages of a real `jsonhound serve`, from another process, over loopback. */
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../../targets/user-error";
import { note, print } from "../terminal/output";
import { startCli } from "./cli-process";
import { HUGE_FINDING, fillDatabase } from "./dashboard-data";
import { markdownTable } from "./markdown-table";
import { median } from "./median";

const SIZES = [1000, 100_000];
const WARM_UP = 20;
const ROUNDS = 100;
const LOAD_ROUNDS = 100;
const PAGES = {
  Overview: "/",
  List: "/findings",
  "List, one target and status": "/findings?target=parser-3&status=fixed",
  "List, by hits, page 10": "/findings?sort=hits&page=10",
  "List, timeouts by size": "/findings?kind=timeout&sort=size",
  "List, text search": "/findings?q=number+777",
  "One finding": "/findings/f000000500",
};

interface Service {
  url: string;
  stop(): Promise<unknown>;
}

async function serve(data: string): Promise<Service> {
  const { child, ended, waitFor } = startCli([
    "serve",
    "reference",
    "--no-fuzz",
    "--port",
    "0",
    "--data",
    data,
  ]);
  const [url] = await waitFor(/http:[\w/.:]+/);
  return { url, stop: () => (child.kill(), ended) };
}

async function get(url: string): Promise<{ ms: number; bytes: number }> {
  const start = performance.now();
  const response = await fetch(url);
  const { byteLength } = await response.arrayBuffer();
  if (!response.ok) throw new Error(`${url} gave ${response.status}.`);
  return { ms: performance.now() - start, bytes: byteLength };
}

const fixed = (value: number | undefined): string => (value ?? NaN).toFixed(1);

/** The two services take turns, so that a busy moment hits both alike. */
async function compareSizes(services: Service[]): Promise<void> {
  const rows = [];
  for (const [name, page] of Object.entries(PAGES)) {
    const times = services.map((): number[] => []);
    for (let round = 0; round < WARM_UP + ROUNDS; round++) {
      for (const [index, { url }] of services.entries()) times[index].push((await get(url + page)).ms);
    }
    const [small = NaN, large = NaN] = times.map((each) => median(each.slice(WARM_UP)));
    rows.push([name, fixed(small), fixed(large), `${(large / small).toFixed(2)}×`]);
  }
  print(
    markdownTable(["Page", ...SIZES.map((size) => `ms at ${size.toLocaleString("en-US")}`), "Ratio"], rows),
  );
}

async function compareLoad({ url }: Service): Promise<void> {
  const measure = async (name: string): Promise<string[]> => {
    const times: number[] = [];
    for (let round = 0; round < LOAD_ROUNDS; round++) {
      for (const page of [PAGES.Overview, PAGES.List]) times.push((await get(url + page)).ms);
      await sleep(50);
    }
    times.sort((a, b) => a - b);
    return [name, fixed(median(times)), fixed(times[Math.floor(times.length * 0.95)]), fixed(times.at(-1))];
  };
  const idle = await measure("Idle");
  const { id } = (await (await fetch(`${url}/api/campaigns`, { method: "POST" })).json()) as { id: number };
  await sleep(2000);
  const busy = await measure(`Fuzzing on all ${availableParallelism()} cores`);
  const { state, executions } = (await (await fetch(`${url}/api/campaigns/${id}`)).json()) as {
    state: string;
    executions: number;
  };
  if (state !== "running" || executions === 0)
    throw new Error("The campaign did not run while pages were timed.");
  print(markdownTable(["Overview and list", "Median ms", "95th percentile", "Slowest"], [idle, busy]));
}

/** Prints page times by the number of findings and under load, and the size of a huge input's page. */
export async function run(args: string[]): Promise<void> {
  if (args.includes("--help"))
    return print("Usage: npm run bench -- dashboard\nIt has no flags, and takes about a minute.");
  if (args.length > 0) throw new UserError("The dashboard benchmark has no flags.");
  const folder = mkdtempSync(path.join(tmpdir(), "jsonhound-bench-"));
  const services: Service[] = [];
  try {
    for (const size of SIZES) {
      note(`Storing ${size.toLocaleString("en-US")} made-up findings…`);
      fillDatabase(path.join(folder, String(size)), size);
      services.push(await serve(path.join(folder, String(size))));
    }
    await compareSizes(services);
    const { ms, bytes } = await get(`${services[1].url}/findings/${HUGE_FINDING}`);
    print(`\nThe page of a 10 MB input: ${Math.round(bytes / 1000)} kB, in ${fixed(ms)} ms.\n`);
    await compareLoad(services[1]);
  } finally {
    await Promise.all(services.map((service) => service.stop()));
    rmSync(folder, { recursive: true, force: true });
  }
}
