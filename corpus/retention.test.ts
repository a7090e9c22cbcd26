import * as db from ".";
import { reportOf, scratchCorpus } from "./testdata/scratch";

const { RETENTION } = db;
const OPTIONS = { seed: 1, workers: 1, lane: "both" };

test("old campaigns go with their logs; findings, triage and the last nightly stay", () => {
  const corpus = scratchCorpus();
  const running = db.startCampaign(corpus, "fuzz", OPTIONS);
  const nightly = db.startCampaign(corpus, "nightly", OPTIONS);
  db.endCampaign(corpus, nightly, "finished");
  db.saveReport(corpus, reportOf("a"));
  db.addHistory(corpus, { finding: "a", actor: "triage", action: "note", before: {}, after: {} });
  for (let i = 0; i < RETENTION.campaignsPerKind + 50; i++) {
    const campaign = db.startCampaign(corpus, "fuzz", OPTIONS);
    db.addLog(corpus, campaign, "info", "line");
    db.observeFinding(corpus, "a", i % 2 ? "fails" : "passes", { campaign });
    db.endCampaign(corpus, campaign, "finished");
  }
  db.applyRetention(corpus);
  expect(db.listCampaigns(corpus, 1000)).toHaveLength(RETENTION.campaignsPerKind + 2);
  expect(corpus.all("SELECT id FROM campaign_logs")).toHaveLength(RETENTION.campaignsPerKind);
  expect([running, nightly].map((id) => db.getCampaign(corpus, id)?.state)).toEqual(["running", "finished"]);
  const history = db.listHistory(corpus, "a").map(({ action }) => action);
  expect(history).toHaveLength(RETENTION.statusChangesPerFinding + 2);
  expect([history[0], history[1], history.at(-1)]).toEqual(["found", "note", "regressed"]);
});

test("a long campaign keeps its latest lines, and its whole span of points", () => {
  const corpus = scratchCorpus();
  const campaign = db.startCampaign(corpus, "serve", OPTIONS);
  const figures = { name: "p", executions: 1, seconds: 1, slices: 1, edges: 1, edgesTotal: 2 };
  const point = { ...figures, inputsStart: 0, inputsEnd: 0, openFindings: 0, perSecond: 1 };
  corpus.transaction(() => {
    for (let i = 1; i <= 2000; i++) {
      db.addLog(corpus, campaign, "info", `line ${i}`);
      db.addPoints(corpus, campaign, [point], i * 1000);
      if (i % 100 === 0) db.trimCampaign(corpus, campaign);
    }
  });
  expect(corpus.all<{ message: string }>("SELECT message FROM campaign_logs ORDER BY id")[0].message).toBe(
    "line 1001",
  );
  const moments = corpus
    .all<{ at: number }>("SELECT at FROM campaign_points ORDER BY at")
    .map(({ at }) => at);
  expect(moments.length).toBeLessThanOrEqual(RETENTION.momentsPerCampaign);
  expect([moments[0], moments.at(-1)]).toEqual([1000, 2_000_000]);
  expect(Math.max(...moments.slice(1).map((at, i) => at - moments[i]))).toBeLessThan(2_000_000 / 50);
});

test("inputs and samples are bounded, and the smallest stay", () => {
  const corpus = scratchCorpus();
  const inputs = Array.from({ length: RETENTION.inputsPerTarget + 1 }, (_, i) => ({ text: String(i) }));
  db.addInputs(corpus, "p", inputs.toReversed());
  expect(db.trimInputs(corpus, "p")).toBe(1);
  expect(corpus.get("SELECT max(size) AS size FROM inputs")).toEqual({ size: 4 });
  corpus.run("UPDATE inputs SET size = ? WHERE size = 1", [RETENTION.inputBytesPerTarget / 4]);
  expect(db.trimInputs(corpus, "p")).toBe(7);

  db.saveReport(corpus, reportOf("a"));
  db.addSamples(
    corpus,
    "a",
    inputs
      .slice(0, 50)
      .toReversed()
      .map((input) => ({ input })),
  );
  expect(db.listSamples(corpus, "a").map(({ input }) => db.sizeOf(input))).toEqual(
    Array(db.MAX_SAMPLES).fill(1),
  );
});
