import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Corpus, listCampaigns, listFindings } from "../../corpus";
import { QUIRKY } from "../../server/testdata/dashboard";
import { scratchCorpus } from "../../server/testdata/reports";
import { packageRoot } from "../../targets/package-root";

let corpus: Corpus;
let remove: () => void;
const children: ChildProcess[] = [];

beforeEach(() => void ({ corpus, remove } = scratchCorpus()));
afterEach(() => {
  for (const child of children.splice(0)) child.kill("SIGKILL");
  remove();
});

function serve(...args: string[]) {
  const cli = path.join(packageRoot, "dist/scripts/cli.js");
  const child = spawn(
    process.execPath,
    [cli, "serve", "--port", "0", "--workers", "1", "--data", ".", ...args],
    {
      cwd: corpus.dataDir,
      env: { ...process.env, JSONHOUND_TOKEN: "" },
    },
  );
  children.push(child);
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const ended = once(child, "close").then(([status]) => ({ status, stderr }));
  const url = once(child.stdout, "data").then(
    ([line]) => /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0] as string,
  );
  return { url, ended, stop: () => (child.kill("SIGTERM"), ended) };
}

test("prints its URL, serves findings as they come, and keeps them on SIGTERM", async () => {
  const service = serve(QUIRKY.file);
  const url = await service.url;
  let findings: { id: string }[] = [];
  while (findings.length === 0)
    findings = await sleep(100).then(async () => (await fetch(`${url}/api/findings`)).json());
  expect((await service.stop()).status).toBe(0);
  expect(listFindings(corpus).map(({ id }) => id)).toContain(findings[0].id);
  expect(listCampaigns(corpus)).toMatchObject([{ kind: "serve", state: "stopped" }]);
});

test("--no-fuzz starts no campaign, and a port in use exits 2", async () => {
  const first = serve("reference", "--no-fuzz");
  const { port } = new URL(await first.url);
  expect(await serve("reference", "--port", port).ended).toEqual({
    status: 2,
    stderr: expect.stringMatching(/^error: Port \d+ of 127.0.0.1 is already in use.\nChoose another.*\n$/),
  });
  expect((await first.stop()).status).toBe(0);
  expect(listCampaigns(corpus)).toEqual([]);
});

test("--nightly runs the job on its schedule, and writes its reports", async () => {
  const service = serve(
    QUIRKY.file,
    "--no-fuzz",
    "--nightly",
    "* * * * * *",
    "--time",
    "1",
    "--report",
    "out",
  );
  while (!existsSync(path.join(corpus.dataDir, "out"))) await sleep(100);
  expect(await service.stop()).toEqual({ status: 0, stderr: expect.stringContaining("Nightly job: ") });
  expect(listCampaigns(corpus).at(-1)).toMatchObject({ kind: "nightly" });
});

test.each([
  [["reference", "--host", "0.0.0.0"], /needs a token/],
  [["reference", "--nightly", "at night"], /not a cron pattern/],
  [["reference", "--time", "5"], /is for the nightly job/],
  [["./broken.cjs"], /failed to load/],
])("%j exits 2 with its cause and no stack", async (args, message) => {
  writeFileSync(path.join(corpus.dataDir, "broken.cjs"), "throw new Error('no');");
  const { status, stderr } = await serve(...args).ended;
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at /m);
});
