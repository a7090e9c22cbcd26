import {
  type CampaignKind,
  type CampaignState,
  type Corpus,
  type TargetFigures,
  endCampaign,
  saveProgress,
  startCampaign,
} from "../corpus";
import { scratchCorpus } from "../corpus/testdata/scratch";
import { listWarnings } from "./warnings";

const HOUR = 3600_000;
let corpus: Corpus;

beforeEach(() => void (corpus = scratchCorpus()));

function campaign(
  figures: Partial<TargetFigures> = {},
  kind: CampaignKind = "fuzz",
  state: CampaignState = "finished",
) {
  const id = startCampaign(corpus, kind, { seed: 1, workers: 1, lane: "both" });
  const usual = { name: "p", executions: 9, seconds: 1, slices: 1, edges: 80, edgesTotal: 100 };
  saveProgress(corpus, id, [{ ...usual, inputsStart: 50, inputsEnd: 50, openFindings: 0, ...figures }]);
  endCampaign(corpus, id, state);
}

const messages = (cron?: string, later = 0) =>
  listWarnings(corpus, cron, Date.now() + later).map(({ message }) => message);

test("a first campaign, small changes and one that was cut short give no warning", () => {
  campaign({ inputsStart: 0 });
  campaign({ edges: 78, inputsEnd: 20 });
  campaign({ edges: 5, inputsStart: 20 }, "fuzz", "stopped");
  expect(messages(undefined, 100 * HOUR)).toEqual([]);
});

test("coverage that drops", () => {
  campaign();
  campaign({ edgesTotal: 200 });
  expect(messages()).toEqual(["Coverage of p dropped from 80% to 40% in campaign 2."]);
});

test("a corpus that is gone, and a nightly job that has no past", () => {
  campaign({ inputsStart: 0 }, "nightly");
  expect(messages()).toEqual([expect.stringMatching(/started from an empty data folder/)]);
  campaign({ inputsStart: 0 }, "nightly");
  expect(messages()).toEqual([
    "The corpus of p did not persist: campaign 1 left 50 inputs, and the next found 0.",
  ]);
});

test("a night that is missed, by the schedule if there is one", () => {
  campaign();
  campaign({}, "nightly");
  expect(messages(undefined, 30 * HOUR)).toEqual([]);
  expect(messages(undefined, 40 * HOUR)).toEqual(["The nightly job has not run for 40 h."]);
  expect(messages("0 * * * *")).toEqual([]);
  expect(messages("0 * * * *", 2 * HOUR)).toEqual([expect.stringMatching(/was due .* and has not run/)]);
});

test("a broken target and a campaign that died", () => {
  campaign({ error: "It threw on load." }, "fuzz", "interrupted");
  expect(messages()).toEqual([
    "p was not fuzzed: It threw on load.",
    "Campaign 1 was cut off when its process died.",
  ]);
});
