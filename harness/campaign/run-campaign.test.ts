import * as db from "../../corpus";
import { reportOf, scratchCorpus } from "../../corpus/testdata/scratch";
import { UserError } from "../../targets/user-error";
import { runSlice } from "../fuzz/run-slice";
import { openSession } from "../identify/session";
import { DONE } from "../model/slice";
import { type CampaignOptions, runCampaign } from ".";
import { MAX_FINDINGS } from "./ledger";
import { SIZES } from "./scheduler";
import { SWEEPS_LAST_MS } from "./sweeps";
import {
  FOREVER,
  PASSES,
  eventually,
  failsAs,
  profileOf,
  sessionOf,
  sliceThat,
  specOf,
} from "./testdata/fakes";

jest.mock("../fuzz/run-slice", () => ({ runSlice: jest.fn() }));
jest.mock("../identify/session", () => ({ openSession: jest.fn() }));

const [slices, sessions] = [jest.mocked(runSlice), jest.mocked(openSession)];
const SLICE = SIZES.runs.longest;
const sent = () => slices.mock.calls.map(([slice]) => slice);
let corpus: db.Corpus;
let logs: string[];

const campaign = (options: Partial<CampaignOptions> = {}) =>
  runCampaign({
    ...{ corpus, targets: [specOf("p")], runs: 100, workers: 1, seed: 1, ...options },
    onEvent: (event) => event.type === "log" && logs.push(event.message),
  });

beforeEach(() => {
  corpus = scratchCorpus();
  logs = [];
  slices.mockReset().mockImplementation(sliceThat());
  sessions.mockReset().mockResolvedValue(sessionOf(() => PASSES));
});

test("with nothing to replay it starts fuzzing at once, and hands inputs and cursor from slice to slice", async () => {
  const found = { inputs: [{ text: "1" }], cursor: { sweep: 5 }, reports: [reportOf("a")], hits: { a: 3 } };
  slices.mockImplementation(sliceThat(() => found));
  const result = await campaign({ runs: 2 * SLICE, lane: "grammar" });
  expect(sessions).not.toHaveBeenCalled();
  expect(sent()).toMatchObject([
    { cursor: undefined, inputs: [], known: [] },
    { cursor: { sweep: 5 }, inputs: [{ text: "1" }], known: [{ id: "a" }] },
  ]);
  expect(result).toMatchObject({
    executions: 2 * SLICE,
    findings: [{ id: "a", hits: 6 }],
    changes: [{ id: "a", to: "open" }],
  });
  expect(db.getCampaign(corpus, result.id)).toMatchObject({ state: "finished", executions: 2 * SLICE });
});

describe("a night with a time limit", () => {
  const cursor = { basics: DONE, sweep: DONE, scale: 7, leaks: 1 };
  const profile = profileOf({ tolerate: ["nesting-limit"] });
  /** Returns the cursor of its first slice. Only the first night's slices need the toleration. */
  async function night({ more = {}, result = {}, options = {} } = {}) {
    const tonight = { ...profile, ...more };
    const toleratedUsed = sent().length === 0 ? ["nesting-limit"] : [];
    const first = sent().length;
    sessions.mockResolvedValue(sessionOf(() => PASSES, { profile: tonight }));
    slices.mockImplementation(
      sliceThat(() => ({ profile: tonight, cursor, toleratedUsed, executions: 20_000, ...result })),
    );
    await campaign({ kind: "nightly", runs: undefined, ms: 500, ...options });
    return sent()[first].cursor;
  }

  test("goes on with the sweeps where the last one stopped, and calls no toleration stale for that", async () => {
    expect(await night()).toBeUndefined();
    await night({ options: { kind: "fuzz" } });
    expect(logs.splice(0).join()).toContain("Stale tolerations");
    expect(await night()).toEqual({ sweep: DONE, scale: 7 });
    expect(logs).toEqual([]);
  });

  test.each([
    ["other code", { more: { codeHash: "v2" } }],
    ["another dialect", { more: { dialect: "json5" } }],
    ["fewer tolerations", { more: { tolerate: [] } }],
    ["other limits", { options: { targets: [{ ...specOf("p"), limits: { maxLength: 9 } }] } }],
    ["a budget in runs", { options: { runs: 100 } }],
    ["the command fuzz", { options: { kind: "fuzz" } }],
  ])("starts them over with %s", async (_name, change) => {
    await night();
    expect(await night(change)).toBeUndefined();
  });

  test("starts them over after a week", async () => {
    await night();
    const clock = jest.spyOn(Date, "now").mockReturnValue(Date.now() + SWEEPS_LAST_MS);
    expect(await night().finally(() => clock.mockRestore())).toBeUndefined();
  });

  test("does not count sweeps that ended with a warning", async () => {
    await night({ result: { warnings: ["A bug may be missing."] } });
    expect(await night()).toEqual({});
  });
});

test("only one slice of a target runs the sweeps at a time, and no two share a seed", async () => {
  await campaign({ runs: 900_000, workers: 3, lane: "grammar" });
  expect(sent().map(({ cursor }) => cursor)).toEqual([undefined, "skip", "skip"]);
  expect(new Set(sent().map(({ seed }) => seed)).size).toBe(3);
});

test("stored findings are replayed first, and only those that fail are steered around", async () => {
  const [fails, passes] = [reportOf("fails"), reportOf("passes", { input: { text: "01" } })];
  for (const report of [fails, passes]) db.saveReport(corpus, report);
  sessions.mockResolvedValue(sessionOf(({ input }) => (db.sizeOf(input) === 4 ? failsAs(fails) : PASSES)));
  const { changes } = await campaign();
  expect(changes).toEqual([{ id: "passes", from: "open", to: "fixed" }]);
  expect(sent()[0].known.map(({ id }) => id)).toEqual(["fails"]);
});

test("a target that does not load changes no status and stops no other; alone it is an error", async () => {
  db.saveReport(corpus, reportOf("a"));
  sessions.mockRejectedValue(new UserError("It throws on load."));
  const result = await campaign({ targets: [specOf("p"), specOf("q")] });
  expect(result.targets).toMatchObject([{ error: "It throws on load.", executions: 0 }, { executions: 100 }]);
  await expect(campaign()).rejects.toThrow("It throws on load.");
  expect(db.getFinding(corpus, "a")?.status).toBe("open");
  expect(db.listCampaigns(corpus).map(({ state }) => state)).toEqual(["failed", "finished"]);
});

test("a report is stored while its slice runs, and a stop from another process keeps the rest", async () => {
  slices.mockImplementation(
    sliceThat(() => ({ reports: [reportOf("a")], inputs: [{ text: "1" }], until: FOREVER })),
  );
  const running = campaign({ runs: undefined });
  await eventually(() => db.getFinding(corpus, "a"));
  db.requestStop(scratchCorpus(corpus.dataDir), 1);
  expect(await running).toMatchObject({ aborted: true, targets: [{ inputsEnd: 1 }] });
  expect(db.getCampaign(corpus, 1)?.state).toBe("stopped");
});

test("a stop during the replay changes no status", async () => {
  db.saveReport(corpus, reportOf("a"));
  const stopper = new AbortController();
  sessions.mockResolvedValue(sessionOf(() => (stopper.abort(), PASSES)));
  expect(await campaign({ signal: stopper.signal })).toMatchObject({
    aborted: true,
    changes: [],
    executions: 0,
  });
});

test("when the code changes under a campaign, its findings are replayed", async () => {
  const profile = profileOf({ codeHash: "v2" });
  slices
    .mockImplementation(sliceThat(() => ({ profile })))
    .mockImplementationOnce(sliceThat(() => ({ reports: [reportOf("a")] })));
  sessions.mockResolvedValue(sessionOf(() => PASSES, { profile }));
  await campaign({ runs: 3 * SLICE, lane: "grammar" });
  expect(db.listHistory(corpus, "a").map(({ action, codeHash }) => `${action} ${codeHash}`)).toEqual([
    "found v1",
    "fixed v2",
  ]);
});

test("a service tries a broken target again", async () => {
  const stopper = new AbortController();
  slices
    .mockImplementation(sliceThat(() => ({ reports: [reportOf("a")], until: FOREVER })))
    .mockImplementationOnce(sliceThat())
    .mockRejectedValueOnce(new UserError("It has a syntax error."));
  const running = campaign({ kind: "serve", ms: 3_600_000, runs: undefined, signal: stopper.signal });
  await eventually(() => db.getTarget(corpus, "p")?.error);
  const now = performance.now.bind(performance);
  const later = jest.spyOn(performance, "now").mockImplementation(() => now() + 60_000);
  await eventually(() => db.getFinding(corpus, "a"));
  later.mockRestore();
  stopper.abort();
  expect((await running).targets[0].error).toBeUndefined();
  expect(db.getTarget(corpus, "p")?.error).toBeUndefined();
});

test("a target's findings are bounded", async () => {
  const reports = Array.from({ length: 300 }, (_, i) => reportOf(`f${i}`, { flaky: i % 6 === 0 }));
  slices.mockImplementation(sliceThat(() => ({ reports })));
  expect((await campaign()).findings).toHaveLength(MAX_FINDINGS.open + MAX_FINDINGS.flaky);
  expect(logs.filter((line) => line.includes("no more are stored"))).toHaveLength(2);
});

test("notes are shown once, and a toleration that was never needed is stale", async () => {
  const profile = profileOf({ tolerate: ["bom", "comment"], notes: ["It is fuzzed as JSON5."] });
  slices.mockImplementation(sliceThat(() => ({ profile, toleratedUsed: ["bom"] })));
  expect((await campaign({ runs: 20_000 })).targets[0].staleTolerations).toEqual(["comment"]);
  expect(logs).toEqual(["It is fuzzed as JSON5.", expect.stringMatching(/^Stale.*: comment\.$/)]);
  expect((await campaign({ runs: 100 })).targets[0].staleTolerations).toEqual([]);
});

test("a worker's own failure is tried again, but not for ever", async () => {
  slices.mockRejectedValueOnce(new Error("spawn EAGAIN"));
  expect((await campaign()).executions).toBe(100);
  slices.mockRejectedValue(new Error("spawn EAGAIN"));
  await expect(campaign()).rejects.toThrow("spawn EAGAIN");
});

test("a full disk ends the campaign by name, and stops its slices", async () => {
  const big = reportOf("big", { input: { text: "x".repeat(1 << 20) } });
  slices.mockImplementation(sliceThat(() => ({ reports: [reportOf("small"), big], until: FOREVER })));
  corpus.db.pragma("max_page_count = 1");
  await expect(campaign({ runs: undefined, workers: 2 })).rejects.toThrow(/disk is full/);
  expect(db.listFindings(corpus).map(({ id }) => id)).toEqual(["small"]);
});
