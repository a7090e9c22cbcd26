// Must find, must shrink to exactly, must group as. Every run is seeded and bounded by its number of executions.
import { statSync } from "node:fs";
import { join } from "node:path";
import { spell } from "../corpus/input";
import { resolveTargets } from "../targets/resolve";
import { SupervisedExecutor } from "./execute/supervised";
import { editsOf, fuzzFor, planted, PLANTS, removePlants, SOUND_EDITS } from "./testdata/plants";

afterAll(removePlants);

/** Expects exactly one finding for each plant, with its check and, where the table gives one, its minimal input. */
async function expectExactly(names, runs, settings = {}, limits = undefined) {
  const result = await fuzzFor(planted(editsOf(...names), { limits }), runs, settings);
  const left = result.reports.map(({ check, input, flaky }) => [check, input.text, flaky]);
  const missed = names
    .toSorted((a, b) => (PLANTS[a][1] === null) - (PLANTS[b][1] === null))
    .filter((name) => {
      const [check, text] = PLANTS[name];
      const index = left.findIndex(
        (found) => found[0] === check && (text === null || found[1] === text) && !found[2],
      );
      return index < 0 || !left.splice(index, 1);
    });
  expect({ missed, left }).toEqual({ missed: [], left: [] });
  return result;
}

const EASY = [
  "trailingCommaInArray",
  "trailingCommaInObject",
  "leadingZero",
  "lastControlCharacter",
  "hexRange",
  "carriageReturn",
  "capitalExponent",
  "backspaceEscape",
  "negativeZero",
  "protoKey",
];
/** Spares the time of the largest inputs, where no plant needs them. */
const SMALL_INPUTS = { without: "scale" };
const summary = ({ reports }) => reports.map(({ id, input, title }) => [id, input, title]).sort();

test("ten easy bugs hide none of four hard ones, and another seed gives the same ids", async () => {
  const names = [...EASY, "escapeAtBufferEdge", "wideArray", "emptyAfterObject", "magicKey"];
  const first = await expectExactly(names, 40_000, SMALL_INPUTS);
  const second = await expectExactly(names, 40_000, { ...SMALL_INPUTS, seed: 2 });
  expect(summary(second)).toEqual(summary(first));
  expect(first.reports.find(({ input }) => input.text === "[0,]")).toMatchObject({
    title: "Accepts a trailing comma in an array",
    verdict: expect.stringContaining("RFC 8259, section 5"),
    severity: "bug",
    code: "trailing-comma",
  });
});

test.each(["ignoredTail", "signLeak", "depthLeak", "neverSettles", "timer", "skipsJunk", "lowByte"])(
  "%s is one finding",
  async (name) => {
    await expectExactly([name], 4000, SMALL_INPUTS);
  },
);

// A run costs seconds, so plants share one where they do not hide each other.
test("bugs that need a size or two words at once are one finding each", async () => {
  await expectExactly(
    ["numberAcrossWindow", "unrestoredDepth", "oneLength", "taggedObject"],
    40_000,
    SMALL_INPUTS,
  );
});

test("keys that clash in a cache shrink to one pair, beside a bug of long arrays", async () => {
  const { reports } = await expectExactly(["keyCache", "typedStorage"], 50_000, SMALL_INPUTS);
  expect(reports.map(({ input }) => input.text)).toContainEqual(
    expect.stringMatching(/^\{"\w{5}":0,"\w{5}":0\}$/),
  );
});

test("a tolerated nesting limit does not excuse a refusal that deeper documents escape", async () => {
  await expectExactly(["oneDepthRefused"], 30_000, SMALL_INPUTS);
});

test("a misstep that shows in many ways is one finding, and hides no other", async () => {
  const target = planted(editsOf("indentFastPath", "shortExponent", "keyOfParent", "leadingZero"));
  const { reports } = await fuzzFor(target, 25_000, SMALL_INPUTS);
  const texts = reports.map(({ input }) => input.text.replace(/.* {8}.*/, "an indent"));
  expect(texts.sort()).toEqual(["00", "0e0000", "an indent", '{"":{"":0}}']);
});

test("a run goes on past a hang, a stack overflow and an exit", async () => {
  const { reports, executions } = await expectExactly(
    ["nullMember", "noDepthLimit", "exit", "unclosedString", "position"],
    8000,
  );
  expect(executions).toBe(8000);
  expect(reports.find(({ check }) => check === "exception").stack[0]).toMatchObject({
    function: "readObject",
    source: "value.toString;",
  });
});

test("endless recursion on a short input is apart from deep nesting, once for each cycle", async () => {
  const { reports } = await expectExactly(["noDepthLimit", "recursesOnPlus", "recursesOnWord"], 5000);
  expect(reports.filter(({ title }) => title.startsWith("Recurses without end on"))).toHaveLength(2);
});

test("a run goes on past an exhausted heap and a fatal signal", async () => {
  await expectExactly(["heap", "abort", "leadingZero"], 4000, SMALL_INPUTS, { heapMb: 48 });
});

test("work that outgrows its input is found, in steps and inside a regular expression", async () => {
  const { reports } = await expectExactly(["rescan"], 5000);
  const { unit, points } = reports[0].growth;
  expect([unit, points[3].cost > 40 * points[0].cost]).toEqual(["steps", true]);
  const [stall] = (await expectExactly(["backtracking"], 12_000, {}, { timeoutMs: 600 })).reports;
  // The count depends on the machine's speed, but 2^16 steps stall none, and 2^64 stall all.
  expect(stall.input.text).toMatch(/^\[ {17,64}$/);
});

test("the second of two timers that throw is not held against the next input", async () => {
  const timers =
    'text === "1" ? [1, 20].map((ms) => setTimeout(() => null.x, ms)) : setTimeout(() => {}, 60);';
  const executor = new SupervisedExecutor({ spec: planted([["depth = 0;", `depth = 0;\n${timers}`]]) });
  try {
    const checkOf = async (text) => (await executor.run({ text, entry: "parse" })).failure?.check;
    expect([await checkOf("1"), await checkOf("2")]).toEqual(["exception", undefined]);
  } finally {
    await executor.close();
  }
});

test("a search of all earlier keys is superlinear", async () => {
  const [{ pattern, input }] = (await expectExactly(["slowKeys"], 20_000)).reports;
  expect(input.text).toBe(spell(pattern));
  expect(input.text).toMatch(/"k?0000":0,"k?0001":0,/);
});

test.each([
  ["unsteady", 3000],
  ["everyNthCall", 20_000],
])("%s, a failure that comes and goes, is one flaky finding", async (name, runs) => {
  const { reports } = await fuzzFor(planted(editsOf(name)), runs);
  expect(reports).toMatchObject([{ kind: "mismatch", flaky: true }]);
});

test("chunks, bytes, printing and built-ins have checks of their own", async () => {
  const [split] = (await expectExactly(["decodesEachChunk"], 5000)).reports;
  expect(split.cuts).toEqual([2]);
  const [bytes] = (await expectExactly(["lossyBytes"], 5000)).reports;
  expect(bytes).toMatchObject({
    code: "invalid-encoding",
    input: { base64: Buffer.from([0x22, 0x80, 0x22]).toString("base64") },
  });
  await expectExactly(["printsLineBreaks", "pollution"], 5000, SMALL_INPUTS);
});

test("sound parsers give no finding, however they refuse", async () => {
  const [reference] = await resolveTargets(["reference"], {
    cwd: __dirname,
    cacheDir: join(__dirname, "unused"),
  });
  for (const target of [
    reference,
    planted([SOUND_EDITS.strictBytes, SOUND_EDITS.refusesWithTypeError]),
    planted([SOUND_EDITS.refusesWithString]),
  ]) {
    const { reports, executions, edges } = await fuzzFor(target, 8000);
    expect({ reports, executions }).toEqual({ reports: [], executions: 8000 });
    expect(edges.length).toBeGreaterThan(50);
  }
});

test.each(["grammar", "bytes"])(
  "the %s lane repeats exactly, and reports nothing that is known",
  async (lane) => {
    const target = planted(editsOf("leadingZero"));
    const [first, second] = await Promise.all([0, 1].map(() => fuzzFor(target, 5000, { lane })));
    expect(first.reports.map(({ input }) => input)).toEqual([{ text: "00" }]);
    expect(second).toEqual(first);
    const resumed = await fuzzFor(target, 5000, {
      lane,
      inputs: first.inputs,
      known: first.reports,
      cursor: first.cursor,
    });
    expect(resumed).toMatchObject({ reports: [], executions: 5000 });
    expect(resumed.hits[first.reports[0].id]).toBeGreaterThan(0);
  },
);

describe("a grammar slice with a share for the byte lane", () => {
  const counting = [
    "text = source;",
    `text = source;
    if (globalThis.JazzerJS) {
      const limit = Error.stackTraceLimit;
      Error.stackTraceLimit = 12;
      if (new Error().stack.includes("lane.js")) require("fs").appendFileSync(__filename + ".calls", ".");
      Error.stackTraceLimit = limit;
    }`,
  ];

  test("gives libFuzzer turns between the other stages", async () => {
    const target = planted([counting]);
    const { executions, reports } = await fuzzFor(target, 20_000, { byteShare: 0.1 });
    expect({ executions, reports }).toEqual({ executions: 20_000, reports: [] });
    const share = statSync(`${target.file}.calls`).size / 20_000;
    expect([share > 0.03, share < 0.21]).toEqual([true, true]);
  });

  test("repeats exactly", async () => {
    const target = planted([]);
    const [first, second] = await Promise.all(
      [0, 1].map(() => fuzzFor(target, 12_000, { byteShare: 0.3, ...SMALL_INPUTS })),
    );
    expect(second).toEqual(first);
  });

  test("gives it to the grammar lane, and says so, where the addon does not load", async () => {
    const noAddons = [
      "module.exports",
      'process.dlopen = () => { throw new Error("wrong libc"); };\nmodule.exports',
    ];
    const { executions, profile } = await fuzzFor(planted([noAddons]), 20_000, { byteShare: 0.1 });
    expect(executions).toBe(20_000);
    expect(profile.notes).toEqual([expect.stringMatching(/^Only the grammar lane runs.*wrong libc/)]);
  });
});
