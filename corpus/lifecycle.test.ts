import fc from "fast-check";
import * as db from ".";
import { reportOf, scratchCorpus } from "./testdata/scratch";

test("any string survives every text column", () => {
  const corpus = scratchCorpus();
  const unit = fc.constantFrom(
    "\0",
    "\ud800",
    "\udc00",
    "\uffff",
    "\ufffd",
    "d800",
    "0000",
    "😀",
    "'",
    "\\u0000",
  );
  let count = 0;
  const survives = (text: string) => {
    const id = `${count++}${text}`;
    const report = reportOf(id, { target: text, title: text, observed: text, input: { text }, before: text });
    db.saveReport(corpus, report, { reason: text });
    corpus.run("UPDATE findings SET note = ? WHERE id = ?", [text, id]);
    db.addInputs(corpus, id, [{ text }]);
    expect(db.getFinding(corpus, id)).toMatchObject({ ...report, note: text });
    expect(corpus.get("SELECT target, title FROM findings WHERE id = ?", [id])).toEqual({
      target: text,
      title: text,
    });
    expect(db.listHistory(corpus, id)[0].reason).toBe(text);
    expect(db.listInputs(corpus, id)[0].input).toEqual({ text });
  };
  fc.assert(fc.property(fc.string({ unit }), survives), { seed: 1, numRuns: 60 });
});

test("inputs that UTF-8 would confuse stay apart, and repeats are dropped", () => {
  const corpus = scratchCorpus();
  const inputs = [
    { text: "\ud800" },
    { text: "\ud801" },
    { text: "\ufffd" },
    { base64: "/w==" },
    { text: "/w==" },
  ];
  expect(db.addInputs(corpus, "p", inputs)).toBe(5);
  expect(db.addInputs(corpus, "p", inputs)).toBe(0);
});

test("a big input stays out of the list's row", () => {
  const corpus = scratchCorpus();
  db.saveReport(corpus, reportOf("a", { input: { text: "[".repeat(1e6) }, pattern: [["[", 1e6]] }));
  expect(corpus.get("SELECT preview, size FROM findings")).toEqual({ preview: '"[" × 1,000,000', size: 1e6 });
});

test("a second report makes no second finding, and the smaller input wins", () => {
  const corpus = scratchCorpus();
  expect(db.saveReport(corpus, reportOf("a", { input: { text: "[12,]" } })).change).toBe("new");
  expect(db.saveReport(corpus, reportOf("a", { input: { text: "[1,]" } })).change).toBeUndefined();
  db.saveReport(corpus, reportOf("a", { input: { text: "[123,]" } }));
  expect(db.listFindings(corpus)).toMatchObject([{ id: "a", input: { text: "[1,]" } }]);
  expect(db.listSamples(corpus, "a").map(({ input }) => input)).toEqual([
    { text: "[12,]" },
    { text: "[123,]" },
  ]);
});

test("each change of status is stored with the target's version, and the counts follow", () => {
  const corpus = scratchCorpus();
  const at = (version: string) =>
    db.saveTarget(corpus, { name: "p", version }, { codeHash: `hash ${version}` });
  at("1");
  db.saveReport(corpus, reportOf("a"));
  at("2");
  db.observeFinding(corpus, "a", "passes");
  db.observeFinding(corpus, "a", "passes");
  at("3");
  // It comes back through a longer input, while the old one still passes.
  db.saveReport(corpus, reportOf("a", { input: { text: "[[1,]]" } }));
  expect(db.listHistory(corpus, "a").map(({ action, version }) => `${action} ${version}`)).toEqual([
    "found 1",
    "fixed 2",
    "regressed 3",
  ]);
  expect(db.getFinding(corpus, "a")?.input).toEqual({ text: "[[1,]]" });
  expect(db.STATUSES.map((status) => db.countFindings(corpus, { status }))).toEqual([0, 0, 1, 0, 0, 0]);
  expect(db.listVersions(corpus, "p").map(({ version }) => version)).toEqual(["3", "2", "1"]);
});

test.each(["ignored", "duplicate"])("no run overrules %s", (status) => {
  const corpus = scratchCorpus();
  db.saveReport(corpus, reportOf("a"));
  corpus.run("UPDATE findings SET status = ?, note = 'mine'", [status]);
  db.observeFinding(corpus, "a", "passes");
  expect(db.getFinding(corpus, "a")).toMatchObject({ status, failing: false });
  db.observeFinding(corpus, "a", "unsteady");
  db.saveReport(corpus, reportOf("a"));
  expect(db.getFinding(corpus, "a")).toMatchObject({ status, failing: true, note: "mine" });
});

test("a finding is not fixed while a duplicate of it fails", () => {
  const corpus = scratchCorpus();
  for (const id of ["a", "b"]) db.saveReport(corpus, reportOf(id));
  corpus.run("UPDATE findings SET status = 'duplicate', duplicate_of = 'a' WHERE id = 'b'");
  expect(db.observeFinding(corpus, "a", "passes")).toBeUndefined();
  db.observeFinding(corpus, "b", "passes");
  expect(db.observeFinding(corpus, "a", "passes")).toBe("fixed");
});

test("a report that did not repeat is flaky, but does not unsettle a finding that fails", () => {
  const corpus = scratchCorpus();
  expect(db.saveReport(corpus, reportOf("a", { flaky: true })).finding.status).toBe("flaky");
  expect(db.saveReport(corpus, reportOf("a")).finding.status).toBe("open");
  expect(db.saveReport(corpus, reportOf("a", { flaky: true })).finding.status).toBe("open");
});
