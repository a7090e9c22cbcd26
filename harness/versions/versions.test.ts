import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { Project } from "../regression/testdata/project";

// All of them skip a byte order mark, which must not show each change a second time.
const parser = (body: string) =>
  `exports.parse = (text) => { const value = JSON.parse(text.replace(/^\\ufeff/, "")); ${body}; return value; };`;
const LOSES_SIGN = "if (Object.is(value, -0)) return 0";
const RELEASES = {
  // Another bug on the very same input.
  "1.0.0": parser("if (Object.is(value, -0)) value.sign.negative"),
  "1.1.0": 'throw new Error("a broken release")',
  "1.2.0": parser(LOSES_SIGN),
  "1.3.0": parser(LOSES_SIGN),
  "1.10.0": parser("if (value === null) return false"),
};

const project = new Project({ "zero.json": "-0" });
const run = (...args: string[]) => project.run(args, { JSONHOUND_TARBALLS: project.path("tarballs") });

beforeAll(() => {
  fs.mkdirSync(project.path("tarballs"));
  for (const [version, source] of Object.entries(RELEASES)) {
    const scripts = { postinstall: `touch "${project.path("script-ran")}"` };
    project.write("package/package.json", JSON.stringify({ name: "signed", version, scripts }));
    project.write("package/index.js", source);
    execFileSync("tar", ["-czf", `tarballs/signed-${version}.tgz`, "package"], { cwd: project.root });
  }
});

async function add(target: string): Promise<string> {
  const { stdout } = await run("add", "zero.json", "--target", target, "--json");
  return /"id": "(\w+)"/.exec(stdout)![1];
}

test("bisect follows one bug past another and past a broken release, and runs no install script", async () => {
  const { stdout } = await run("bisect", await add("signed@1.3.0"), "--json");
  const { introduced, fixed, stretches, trials } = JSON.parse(stdout);
  expect([introduced, fixed]).toEqual(["1.2.0", "1.10.0"]);
  expect(stretches).toEqual([{ lastGood: "1.0.0", introduced, lastBad: "1.3.0", fixed }]);
  expect(trials.map(({ result }) => result)).toEqual([
    "other",
    "untestable",
    "reproduces",
    "reproduces",
    "passes",
  ]);
  expect(fs.existsSync(project.path("script-ran"))).toBe(false);
});

test("bisect takes an adapter's package by name", async () => {
  project.write("node_modules/signed/package.json", '{ "name": "signed", "version": "1.2.0" }');
  project.write("node_modules/signed/index.js", RELEASES["1.2.0"]);
  project.write("adapter.js", 'exports.parse = require("signed").parse;');
  const id = await add("./adapter.js");
  expect(await run("bisect", id)).toMatchObject({ status: 2, stderr: expect.stringContaining("--package") });
  expect((await run("bisect", id, "--package", "signed")).stdout).toContain(
    "Introduced in 1.2.0; 1.0.0 does not have it. Could not test 1.1.0.\nFixed in 1.10.0; 1.3.0 is the last to have it.",
  );
});

test("diff lists each change at its smallest, and nothing that both versions do", async () => {
  const diff = (a: string, b: string) =>
    run("diff", a, b, "--runs", "4000", "--seed", "1", "--json", "--exit-code");
  const changed = await diff("signed@1.3.0", "signed@1.10.0");
  expect(changed.status).toBe(1);
  expect(JSON.parse(changed.stdout).differences).toMatchObject([
    { change: "introduced", input: { text: "null" }, a: "returns null", b: "returns false" },
    { change: "fixed", input: { text: "-0" }, a: "returns 0", b: "returns -0" },
  ]);
});
