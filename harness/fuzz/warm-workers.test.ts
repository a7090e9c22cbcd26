import { appendFileSync, readFileSync } from "node:fs";
import { planted, removePlants } from "../testdata/plants";
import { runSlice } from "./run-slice";
import { WarmWorkers } from "./warm-workers";

let warm;
beforeEach(() => (warm = new WarmWorkers()));
afterEach(() => warm.close());
afterAll(removePlants);

/** A parser that notes each process in which it loads. */
const noting = (edits = []) =>
  planted(
    [
      ["let text,", 'require("fs").appendFileSync(__filename + ".pids", process.pid + " ");\nlet text,'],
      ...edits,
    ],
    {
      limits: { maxLength: 300, maxDepth: 50 },
    },
  );
const pidsOf = ({ file }) => [...new Set(readFileSync(`${file}.pids`, "utf8").trim().split(" ").map(Number))];
const isAlive = (pid) => {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
};
const slice = (target, more = {}) =>
  runSlice(
    { target, lane: "grammar", seed: 1, budget: { ms: 1000 }, inputs: [], known: [], ...more },
    { warm },
  );

test("one process runs slice after slice, with libFuzzer too, and ends with its pool", async () => {
  const target = noting();
  const first = await slice(target, { byteShare: 0.5 });
  const second = await slice(target, { byteShare: 0.5, inputs: first.inputs, cursor: first.cursor });
  expect(second.executions).toBeGreaterThan(0);
  expect(second.edges).toEqual(expect.arrayContaining(first.edges));
  expect(second.inputs.filter(({ text }) => first.inputs.some((old) => old.text === text))).toEqual([]);
  expect([first, second].flatMap(({ reports, warnings = [] }) => [...reports, ...warnings])).toEqual([]);
  expect(pidsOf(target).map(isAlive)).toEqual([true]);
  await warm.close();
  expect(pidsOf(target).map(isAlive)).toEqual([false]);
});

test("it runs an input that another worker stored", async () => {
  const rare = "x".repeat(70);
  const target = noting([
    [
      "text = source;",
      `text = source;\nif (source.length === 72 && source === JSON.stringify("x".repeat(70))) return 0;`,
    ],
  ]);
  const [inputs, without] = [[{ text: `"${rare}"` }], "conditions"];
  await slice(target, { without });
  const [pid] = pidsOf(target);
  const { reports } = await slice(target, { inputs, without });
  expect(reports).toMatchObject([{ check: "wrong-value", input: inputs[0] }]);
  expect(isAlive(pid)).toBe(true);
});

test("edited code gets a new process", async () => {
  const target = noting();
  const first = await slice(target);
  appendFileSync(target.file, "// edited\n");
  const second = await slice(target);
  expect(second.profile.codeHash).not.toBe(first.profile.codeHash);
  expect(pidsOf(target).map(isAlive)).toEqual([false, true]);
});

test("another target takes the place of the one that waits", async () => {
  const [one, other] = [noting(), noting()];
  await slice(one);
  await slice(other);
  expect([...pidsOf(one), ...pidsOf(other)].map(isAlive)).toEqual([false, true]);
});

test("a worker that was killed as it waited is replaced", async () => {
  const target = noting();
  await slice(target);
  process.kill(pidsOf(target)[0], "SIGKILL");
  const { reports, warnings } = await slice(target);
  expect({ reports, warnings }).toEqual({ reports: [] });
  await slice(target);
  expect(pidsOf(target).filter(isAlive)).toHaveLength(1);
});

test.each([
  ["a budget in runs", [], { budget: { runs: 500 } }],
  [
    "a target that holds much memory",
    [["let text,", "globalThis.held = Array(1e7).fill(0.5);\nlet text,"]],
    {},
  ],
])("no worker is kept after %s", async (_name, edits, more) => {
  const target = noting(edits);
  await slice(target, more);
  expect(pidsOf(target).filter(isAlive)).toEqual([]);
});
