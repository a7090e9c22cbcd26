import {
  CHECK_KINDS,
  type Check,
  type Report,
  addHits,
  addPoints,
  endCampaign,
  observeFinding,
  openCorpus,
  saveProgress,
  saveReport,
  startCampaign,
} from "../../corpus";
import { triageFindings } from "../../corpus/triage";

/** The id of the finding whose input is 10 MB. */
export const HUGE_FINDING = "huge";

const TARGETS = Array.from({ length: 8 }, (_, index) => `parser-${index}`);
const CHECKS = Object.keys(CHECK_KINDS) as Check[];
const POINTS = 200;

function report(index: number): Report {
  const check = CHECKS[index % 13];
  return {
    id: `f${String(index).padStart(9, "0")}`,
    target: TARGETS[index % TARGETS.length],
    kind: CHECK_KINDS[check],
    check,
    severity: index % 5 === 0 ? "interop" : "bug",
    title: `Made-up finding number ${index}`,
    verdict: "It stands in for a real one.",
    input: { text: `[${"1,".repeat(index % 17)}${index}` },
    expected: "a refusal",
    observed: "an array",
    cause: { key: String(index), traits: [] },
  };
}

/** Stores `size` made-up findings as the work of one campaign, so that the overview takes them all for new. */
export function fillDatabase(dataDir: string, size: number): void {
  const corpus = openCorpus(dataDir);
  corpus.transaction(() => {
    const campaign = startCampaign(corpus, "fuzz", { seed: 1, workers: 1, lane: "both" });
    for (let index = 0; index < size; index++) {
      const { id } = saveReport(corpus, report(index), { campaign }).finding;
      addHits(corpus, { [id]: (index * 7919) % 10_007 });
      if (index % 3 === 0) observeFinding(corpus, id, "passes", { campaign });
      else if (index % 11 === 0) triageFindings(corpus, [id], { status: "ignored" });
    }
    const text = `["${"aé\\n\t".repeat(1_700_000)}"]`;
    saveReport(corpus, {
      ...report(0),
      id: HUGE_FINDING,
      input: { text },
      span: { offset: 5e6, end: 5e6 + 1 },
    });
    const figures = TARGETS.map((name) => ({
      ...{ name, executions: 1e6, seconds: 10, perSecond: 1e5, slices: 1, edges: 90, edgesTotal: 100 },
      ...{ inputsStart: 0, inputsEnd: 0, openFindings: size / TARGETS.length },
    }));
    saveProgress(corpus, campaign, figures);
    for (let point = POINTS; point > 0; point--)
      addPoints(corpus, campaign, figures, Date.now() - point * 60_000);
    endCampaign(corpus, campaign, "finished");
  });
  corpus.close();
}
