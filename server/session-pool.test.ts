import { mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type PoolLimits, type Session, SessionPool } from "./session-pool";

const spec = (name: string) => ({ name, module: name, root: "/", file: "/" });
const never = () => new Promise<never>(() => {});

function pool(limits: Partial<PoolLimits>, files: string[] = []) {
  const counts = { opened: 0, open: 0, most: 0 };
  const sessions = new SessionPool(limits, async () => {
    counts.opened++;
    counts.most = Math.max(counts.most, ++counts.open);
    return { profile: { files }, close: async () => void counts.open-- } as Session;
  });
  return {
    counts,
    sessions,
    use: (name: string, job: () => Promise<unknown> = () => sleep(1)) => sessions.use(spec(name), job),
  };
}

test("never holds more processes than its limit, and ends them all on close", async () => {
  const { counts, sessions, use } = pool({ open: 3, running: 2 });
  await Promise.all([..."abcdefgabcabc"].map((name) => use(name)));
  expect(counts.most).toBe(3);
  await sessions.close();
  expect(counts.open).toBe(0);
  await expect(use("a")).rejects.toMatchObject({ status: 503 });
});

test("keeps a process until its code is saved again", async () => {
  const file = path.join(mkdtempSync(path.join(tmpdir(), "jsonhound-pool-")), "parser.js");
  writeFileSync(file, "");
  const { counts, use } = pool({}, [file]);
  await use("a").then(() => use("a"));
  expect(counts.opened).toBe(1);
  utimesSync(file, 1, 1);
  await use("a");
  expect(counts).toMatchObject({ opened: 2, open: 1 });
  rmSync(path.dirname(file), { recursive: true });
});

test("ends a job that takes too long, refuses a long queue, and goes on", async () => {
  const { counts, use } = pool({ running: 1, waiting: 1, jobMs: 20 });
  const results = await Promise.allSettled([use("a", never), use("a", async () => 7), use("a"), sleep(30)]);
  expect(results.slice(0, 3)).toMatchObject([
    { reason: { status: 504 } },
    { value: 7 },
    { reason: { status: 429 } },
  ]);
  expect(counts).toMatchObject({ opened: 2, open: 1 });
});

test("ends a process that nobody uses", async () => {
  const { counts, use } = pool({ idleMs: 1 });
  await use("a");
  await sleep(20);
  expect(counts).toMatchObject({ opened: 1, open: 0 });
});
