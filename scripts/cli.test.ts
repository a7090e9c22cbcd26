import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { saveReport } from "../corpus";
import { reportOf } from "../corpus/testdata/scratch";
import { packageRoot } from "../targets/package-root";
import { parseDuration } from "./terminal/flags";
import { BUGGY, parserWith, project } from "./testdata/project";

test("times are seconds, or carry units", () => {
  expect(["90", "1.5", "500ms", "10m", "8H", "1h30m"].map(parseDuration)).toEqual([
    9e4, 1500, 500, 6e5, 288e5, 54e5,
  ]);
  for (const bad of ["", "0", "-1", "ten", "10x", "1.2.3", "m", "5m x", "1e3"])
    expect(() => parseDuration(bad)).toThrow();
});

test.each([
  ["fuzz --time soon", /--time.*10m/],
  ["fuz", /unknown command.*\n.*fuzz/],
  ["fuzz ./missing.js", /no file .*missing\.js/],
  ["fuzz ./throws.js", /boom/],
  ["fuzz ./p.js --data p.js/data", /Cannot write.*\n.*--data/],
  ["show abc", /no database/],
  ["add missing.json --target ./p.js", /Cannot read missing\.json/],
  ["minimize huge.json --target ./p.js", /limit of 16 MB/],
])("`%s` exits 2 with its cause and no stack", async (line, message) => {
  const huge = line.includes("huge") ? Buffer.alloc(17 << 20) : "";
  const { run } = project({ "p.js": BUGGY, "throws.js": 'throw new Error("boom")', "huge.json": huge });
  const { code, stdout, stderr } = await run(line);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr.match(/^error:/gm)).toHaveLength(1);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("a finding is found, known, fixed and regressed, under one id", async () => {
  const { write, run, json } = project({ "p.js": BUGGY });
  const fuzz = "fuzz ./p.js --runs 500 --workers 1 --seed 1 --fail-on new";
  const first = await run(`${fuzz} --json`);
  const { executions, targets, findings } = JSON.parse(first.stdout);
  expect(first.code).toBe(1);
  expect(executions).toBeGreaterThanOrEqual(500);
  expect(targets).toMatchObject([{ name: "./p.js", executions, edges: expect.any(Number) }]);
  expect(findings).toMatchObject([{ check: "exception", status: "open", input: { text: "[]" } }]);

  const again = await run(fuzz);
  expect(again.code).toBe(0);
  expect(again.stdout).toContain(`jsonhound replay ${findings[0].id}`);
  write("p.js", parserWith());
  expect((await json(fuzz)).findings).toEqual([]);
  write("p.js", `// Moved.\n${BUGGY}`);
  expect((await run(fuzz)).code).toBe(1);
  const { history } = await json(`show ${findings[0].id.slice(0, 4)}`);
  expect(history.map(({ action }: { action: string }) => action)).toEqual(["found", "fixed", "regressed"]);
});

test("the same seed, runs and one worker give the same campaign", async () => {
  const once = async () => {
    const { executions, targets, findings } = await project({ "p.js": BUGGY }).json(
      "fuzz ./p.js --runs 9000 --workers 1 --seed 7",
    );
    const [{ slices, edges, inputsEnd }] = targets;
    return {
      executions,
      slices,
      edges,
      inputsEnd,
      found: findings.map(({ id, input, hits }: never) => [id, input, hits]),
    };
  };
  const [first, second] = await Promise.all([once(), once()]);
  expect(first).toMatchObject({ slices: 1, found: [expect.anything()] });
  expect(second).toEqual(first);
});

test("add and minimize read a file in UTF-16, and only add stores it", async () => {
  const { dir, run, json } = project({
    "p.js": BUGGY,
    "in.json": Buffer.from('\ufeff{ "a": [7, []] }\r\n', "utf16le"),
  });
  expect((await run("minimize in.json --target ./p.js")).stdout).toBe("[]");
  expect(existsSync(path.join(dir, ".jsonhound"))).toBe(false);
  const [added] = await json("add in.json --target ./p.js");
  expect(await json("findings --target p.js --kind crash")).toMatchObject([
    { id: added.id, input: { text: "[]" } },
  ]);
});

test("hostile text cannot steer the terminal, and --json keeps it exact", async () => {
  const { run, read } = project();
  const text = "\x1b]0;x\x07\x9b2J\u202e\ud800\0";
  read((corpus) =>
    saveReport(corpus, reportOf("abc", { target: text, title: text, observed: text, input: { text } })),
  );
  const outputs = await Promise.all(["findings", "show abc", "--json findings"].map((line) => run(line)));
  for (const { stdout } of outputs) expect(stdout).toMatch(/^[\n -~·…]+$/);
  expect(JSON.parse(outputs[2].stdout)).toMatchObject([{ title: text, input: { text } }]);
});

test("a reader that goes away is no error", async () => {
  const { start, read } = project();
  read((corpus) => saveReport(corpus, reportOf("abc")));
  const { child, ended } = start("findings");
  child.stdout?.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
});

test("--data wins over JSONHOUND_DATA, and backup overwrites nothing", async () => {
  const { run, read, write, dir } = project();
  read((corpus) => saveReport(corpus, reportOf("abc")));
  expect(
    (await run("backup copy/jsonhound.db --data .jsonhound", { JSONHOUND_DATA: "elsewhere" })).code,
  ).toBe(0);
  expect((await run("findings", { JSONHOUND_DATA: "copy" })).stdout).toContain("Title of abc");
  write("precious", "mine");
  expect((await run("backup precious")).code).toBe(2);
  expect(readFileSync(path.join(dir, "precious"), "utf8")).toBe("mine");
});

test("the library loads no native code until it is called, and then fuzzes and replays", () => {
  const script = `const { fuzz, replay, checkParser } = require(${JSON.stringify(packageRoot)});
    const native = Object.keys(require.cache).filter((file) => /better-sqlite3|\\.node$/.test(file));
    fuzz("./p.js", { runs: 500, workers: 1, seed: 1 }).then(async ({ findings }) => {
      const refusal = await fuzz({ targets: ["./p.js"], runs: -1 }).catch((error) => error.name);
      console.log(JSON.stringify({ native, refusal, check: typeof checkParser, replays: await replay(findings[0].id) }));
    });`;
  const env = { ...process.env, JSONHOUND_DATA: "" };
  const output = execFileSync(process.execPath, ["-e", script], { cwd: project({ "p.js": BUGGY }).dir, env });
  expect(JSON.parse(String(output))).toMatchObject({
    native: [],
    refusal: "UserError",
    check: "function",
    replays: [{ result: "reproduces" }],
  });
});
