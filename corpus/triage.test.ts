import fc from "fast-check";
import { HOSTILE, report } from "../server/testdata/reports";
import { scratchCorpus } from "./testdata/scratch";
import {
  type Corpus,
  STATUSES,
  addSamples,
  getFinding,
  listHistory,
  listSamples,
  observeFinding,
  saveReport,
} from ".";
import { describeEntry } from "./history-text";
import {
  TriageError,
  mergeFindings,
  readColumns,
  splitSample,
  triageFindings,
  unmergeFinding,
} from "./triage";
import { undoTriage } from "./triage-undo";

const IDS = ["a", "b", "c"];
let corpus: Corpus;

beforeEach(() => {
  corpus = scratchCorpus();
  for (const id of IDS) saveReport(corpus, report(id));
  saveReport(corpus, report("other", { target: "another" }));
});

const state = () => IDS.map((id) => readColumns(corpus, id));

test("a decision is stored exactly, and worded in the history", () => {
  triageFindings(corpus, ["a"], {
    status: "ignored",
    note: HOSTILE,
    assignee: " kim ",
    link: "https://example.com/1",
  });
  expect(getFinding(corpus, "a")).toMatchObject({
    status: "ignored",
    note: HOSTILE.replace("\r\n", "\n"),
    assignee: "kim",
  });
  triageFindings(corpus, ["a"], { note: "", assignee: "kim" });
  expect(listHistory(corpus, "a").map(describeEntry)).toEqual([
    "Found",
    expect.stringMatching(
      /^Status set to ignored; assigned to kim; linked to https:\/\/example.com\/1; note: =1/,
    ),
    "Note removed",
  ]);
});

test("intended outlives a campaign, and ends with another status", () => {
  triageFindings(corpus, ["a"], { intended: true });
  observeFinding(corpus, "a", "passes");
  expect(getFinding(corpus, "a")).toMatchObject({ status: "ignored", intended: true });
  triageFindings(corpus, ["a"], { status: "open" });
  expect(getFinding(corpus, "a")).toMatchObject({ status: "open", intended: undefined });
});

test.each([
  [
    "an unknown id among known ones",
    () => triageFindings(corpus, ["a", "nope"], { status: "fixed" }),
    /no finding "nope"/,
  ],
  [
    "a script as a link",
    () => triageFindings(corpus, ["a"], { link: "javascript:alert(1)" }),
    /not a web address/,
  ],
  ["an endless note", () => triageFindings(corpus, ["a"], { note: "x".repeat(10_001) }), /longer than 10000/],
  [
    "intended but open",
    () => triageFindings(corpus, ["a"], { intended: true, status: "open" }),
    /cannot also be open/,
  ],
  ["a merge into itself", () => mergeFindings(corpus, ["b", "a"], "a"), /duplicate of itself/],
  ["a merge across targets", () => mergeFindings(corpus, ["a"], "other"), /different targets/],
  ["undoing a campaign's entry", () => undoTriage(corpus, 1), /Only a triage decision/],
])("%s is refused, and changes nothing", (_name, decide, message) => {
  const before = state();
  expect(decide).toThrow(message);
  expect(state()).toEqual(before);
});

test("merges form neither chains nor circles", () => {
  mergeFindings(corpus, ["a"], "b");
  mergeFindings(corpus, ["b"], "c");
  expect(state().map((f) => f.duplicate_of)).toEqual(["c", "c", null]);
  expect(() => mergeFindings(corpus, ["c"], "a")).toThrow(/duplicate of itself/);
});

test("an undo never overwrites a later change, but passes an unrelated one", () => {
  const [fixed] = triageFindings(corpus, ["a", "b"], { status: "fixed" });
  const [assigned] = triageFindings(corpus, ["b"], { assignee: "kim" });
  observeFinding(corpus, "b", "fails");
  expect(() => undoTriage(corpus, fixed)).toThrow("The status of b has changed again since.");
  undoTriage(corpus, assigned);
  expect(state()).toMatchObject([{ status: "fixed" }, { status: "regressed", assignee: null }, {}]);
  expect(() => undoTriage(corpus, assigned)).toThrow(/already/);
});

test("a split makes a finding of a sample, and its undo gives the sample back", () => {
  const input = { text: "[\ud800,]" };
  addSamples(corpus, "a", [{ input }]);
  const failure = {
    check: "exception",
    severity: "bug",
    expected: "e",
    observed: "o",
    title: "t",
    verdict: "v",
  } as const;
  const { entries, created } = splitSample(corpus, "a", listSamples(corpus, "a")[0].id, failure);
  expect(getFinding(corpus, created)).toMatchObject({
    input,
    kind: "crash",
    status: "open",
    target: "quirky",
  });
  expect(listSamples(corpus, "a")).toEqual([]);

  const [noted] = triageFindings(corpus, [created], { note: "keep" });
  expect(() => undoTriage(corpus, entries[0])).toThrow(/has been triaged/);
  undoTriage(corpus, noted);
  undoTriage(corpus, entries[0]);
  expect(getFinding(corpus, created)).toBeUndefined();
  expect(listSamples(corpus, "a")).toMatchObject([{ input }]);
});

test("any run of decisions, undone in reverse, passes through the same states", () => {
  const ids = fc.subarray(IDS, { minLength: 1 });
  const decision = fc.record(
    { status: fc.constantFrom(...STATUSES), note: fc.string(), intended: fc.boolean() },
    { requiredKeys: [] },
  );
  const step = fc.oneof(
    fc.tuple(ids, decision).map(
      ([some, what]) =>
        () =>
          triageFindings(corpus, some, what),
    ),
    fc.tuple(ids, fc.constantFrom(...IDS)).map(
      ([some, into]) =>
        () =>
          mergeFindings(corpus, some, into),
    ),
    fc.constantFrom(...IDS).map((id) => () => unmergeFinding(corpus, id)),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
      const done = steps.flatMap((decide) => {
        const before = state();
        try {
          return decide()
            .slice(0, 1)
            .map((entry) => ({ entry, before }));
        } catch (error) {
          if (error instanceof TriageError) return [];
          throw error;
        }
      });
      for (const { entry, before } of done.reverse()) {
        undoTriage(corpus, entry);
        expect(state()).toEqual(before);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});
