/** The files of a user's project, by name, for checking an installed jsonhound. */
export const PROJECT_FILES: Record<string, string> = {
  // The planted bug: it accepts a trailing comma in an array.
  "parser.ts": `
    enum Mark { Comma = ",", Close = "]" }
    export function parse(text: string): unknown {
      return JSON.parse(text.endsWith(Mark.Comma + Mark.Close) ? text.slice(0, -2) + Mark.Close : text);
    }`,
  "library.cjs": `
    const assert = require("node:assert");
    const parser = require("jsonhound/parser");
    assert.deepStrictEqual(parser.parse("[1]"), [1]);
    assert.strictEqual(parser.diagnose("[1,]")[0].code, "trailing-comma");
    assert.ok(!Object.keys(require.cache).some((file) => file.endsWith(".node")));
    const { fuzz, replay } = require("jsonhound");
    assert.deepStrictEqual([typeof fuzz, typeof replay], ["function", "function"]);`,
  "library.mjs": `
    import assert from "node:assert";
    import { fuzz, replay } from "jsonhound";
    import { diagnose, parse, parseTree, tokenize } from "jsonhound/parser";
    assert.deepStrictEqual(parse("[1]"), [1]);
    for (const exported of [fuzz, replay, diagnose, parseTree, tokenize]) assert.strictEqual(typeof exported, "function");`,
  ...Object.fromEntries(
    ["types.cts", "types.mts"].map((name) => [
      name,
      `
    import { fuzz, replay } from "jsonhound";
    import { diagnose } from "jsonhound/parser";
    export const line: number = diagnose("[1,]")[0].line;
    export const calls: ((...args: never[]) => Promise<unknown>)[] = [fuzz, replay];
    // @ts-expect-error: the types are real, not any
    diagnose(1);
    // @ts-expect-error: the types are real, not any
    fuzz.missing;`,
    ]),
  ),
};
