import { execFileSync } from "node:child_process";
import { packageRoot } from "../package-root";

test("jsonhound/parser can be imported by name, and parsing and refusing load no package", () => {
  const script = `
    import { createRequire } from "node:module";
    import { diagnose, parse, parseTree, tokenize } from "jsonhound/parser";
    const results = [parse("[1]"), parseTree("1").type, tokenize("[]").length, diagnose("['é']")[0].code];
    const loaded = Object.keys(createRequire(import.meta.url).cache);
    console.log(JSON.stringify([results, loaded.filter((file) => !/targets.parser/.test(file))]));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: packageRoot });
  expect(JSON.parse(String(output))).toEqual([[[1], "number", 2, "single-quotes"], []]);
});
