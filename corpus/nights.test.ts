import { finding, Project } from "../harness/regression/testdata/project";
import {
  type CampaignKind,
  type CampaignState,
  type Corpus,
  endCampaign,
  type Observation,
  observeFinding,
  openCorpus,
  saveProgress,
  saveReport,
  startCampaign,
} from ".";
import { listNews } from "./nights";

const TARGET = "./parser.js";
const { status, hits, ...report } = finding({ id: "a" });
type Step = [CampaignKind, CampaignState, ("found" | "found flaky" | Observation)[]];

let corpus: Corpus;
beforeEach(() => {
  jest.useFakeTimers();
  corpus = openCorpus(new Project().root);
});
afterEach(() => {
  corpus.close();
  jest.useRealTimers();
});

function play([kind, state, events]: Step): string {
  jest.advanceTimersByTime(1000);
  const campaign = startCampaign(corpus, kind, { seed: 1, workers: 1, lane: "both" });
  const counts = {
    executions: 1,
    seconds: 1,
    slices: 1,
    edges: 1,
    edgesTotal: 1,
    inputsStart: 0,
    inputsEnd: 0,
    openFindings: 0,
  };
  saveProgress(corpus, campaign, [{ name: TARGET, ...counts }]);
  for (const event of events) {
    if (event !== "found" && event !== "found flaky") observeFinding(corpus, "a", event, { campaign });
    else saveReport(corpus, { ...report, flaky: event !== "found" }, { campaign });
  }
  endCampaign(corpus, campaign, state);
  return listNews(corpus, TARGET, campaign)[0]?.[0] ?? "-";
}

const night = (...events: Step[2]): Step => ["nightly", "finished", events];

test.each<[string, Step[], string]>([
  [
    "a bug's life",
    [night("found"), night("fails"), night("passes"), night("passes"), night("fails"), night("fails")],
    "new known fixed - regressed known",
  ],
  [
    "a bug from a night that was killed",
    [["nightly", "interrupted", ["found"]], night("fails"), night()],
    "new new known",
  ],
  ["a bug that serve found by day", [night(), ["serve", "stopped", ["found"]], night("fails")], "- new new"],
  ["a bug that a person's own run found", [["fuzz", "finished", ["found"]], night("fails")], "known known"],
  ["a flaky bug that steadies", [night("found flaky"), night("fails")], "flaky new"],
  ["a known bug that wavers", [night("found"), night("unsteady"), night("fails")], "new flaky known"],
  [
    "a fixed bug that returns by way of flaky",
    [night("found"), night("passes"), night("unsteady"), night("fails")],
    "new fixed flaky regressed",
  ],
  [
    "a bug fixed and back within a day",
    [night("found"), ["serve", "stopped", ["passes"]], night("fails")],
    "new fixed regressed",
  ],
])("%s", (_name, steps, news) => expect(steps.map(play).join(" ")).toBe(news));
