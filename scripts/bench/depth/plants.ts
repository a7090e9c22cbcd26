/** Bugs that need several conditions at once, as edits to the sound parser that the tests use. */
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { TargetSpec } from "../../../targets/contract";
import { packageRoot } from "../../../targets/package-root";
import type { Quarry } from "../hunt";

type Edit = [from: string, to: string];

export interface Plant {
  /** A text that shows it. With `chunk`, it is given in pieces of that many bytes. */
  witness: string;
  chunk?: number;
  edits: Edit[];
}

const before = (anchor: string, code: string): Edit => [anchor, `${code}\n${anchor}`];
const onString = (code: string): Edit => [
  "return value + text.slice(start, at++);",
  `const s = value + text.slice(start, at++);\n${code}\nreturn s;`,
];
const onNumber = (code: string): Edit => before("return Number(literal);", code);
const onMember = (code: string): Edit => before('if (key === "__proto__")', code);
const onArray = (code: string): Edit => before("return array;", code);
const onObject = (code: string): Edit => before("return object;", code);
const streaming = (body: string): Edit => [
  "module.exports = { parse,",
  `module.exports = { parse, parseChunks(chunks) { ${body}; return parse(new TextDecoder("utf-8", { ignoreBOM: true }).decode(Buffer.concat(chunks))); },`,
];
const plant = (witness: string, ...edits: Edit[]): Plant => ({ witness, edits });

/** The fuzzer was developed on the first set. The second was written with it, and first run when the work was done. */
export const PLANTS: Record<"develop" | "report", Record<string, Plant>> = {
  develop: {
    "four-characters": plant(
      '"aq~aaZa7"',
      onString(
        'if (s[1] === "q" && s[2] === "~" && s[5] === "Z" && s.charCodeAt(7) === 55) return s.slice(1);',
      ),
    ),
    "table-of-places": plant(
      '"%aa\u0416aaaaa|"',
      onString(
        "if ([[0, 37], [3, 0x416], [9, 124]].every(([i, code]) => s.charCodeAt(i) === code)) return s.trim() + 1;",
      ),
    ),
    "no-short-circuit": plant(
      '"aaKa=aw"',
      onString('if ((s[2] === "K") & (s[4] === "=") & (s[6] === "w")) return "";'),
    ),
    "digit-past-a-tie": plant(
      `1.00000000000000011102230246251565404236316680908203125${"0".repeat(80)}1`,
      onNumber("if (/^\\d\\.\\d+$/.test(literal)) return Number(literal.slice(0, 120));"),
    ),
    "comma-after-a-key": plant(
      '{"constructor":null,}',
      before(
        "      skipSpace();\n      if (text[at] !== '\"')",
        'if (/"constructor":null,}/.test(text.slice(Math.max(0, at - 19), at + 1))) break;',
      ),
    ),
    "plus-and-zero": plant(
      "+01.5",
      before(
        '  if (text[at] === "-") at++;',
        "const odd = /^[+]0\\d+[.]\\d+/.exec(text.slice(at, at + 30));\nif (odd) return (at += odd[0].length), 1;",
      ),
    ),
    "many-chunks": {
      ...plant(`["${"a".repeat(70_000)}"]`, streaming("chunks = chunks.slice(0, 65_535)")),
      chunk: 1,
    },
    "depth-key-and-value": plant(
      '[[[[[{"abcdefghijk":-37}]]]]]',
      onMember("if (depth === 6 && key.length === 11 && value === -37) object.extra = 1;"),
    ),
    "array-of-a-shape": plant(
      '[0,0,0,0,0,null,0,0,0,0,0,0,"a"]',
      onArray('if (array.length === 13 && array[5] === null && typeof array[12] === "string") array.pop();'),
    ),
    "three-members": plant(
      '{"kind":"range","lower":5,"upper":5}',
      onObject(
        'if (object.kind === "range" && typeof object.lower === "number" && object.upper === object.lower) return {};',
      ),
    ),
  },
  report: {
    "ranges-of-characters": plant(
      '"aaaR\u0394a8aaaa!"',
      onString(
        "const c = (i) => s.charCodeAt(i);\nif (s.length > 11 && c(3) >= 81 && c(3) <= 83 && c(4) > 0x390 && c(4) < 0x3a0 && c(6) === 56 && c(s.length - 1) === 33) return s + s;",
      ),
    ),
    "states-in-a-key": plant(
      '{"<%=@":0}',
      onMember(
        'let state = 0;\nfor (const c of key) state = state === 0 && c === "<" ? 1 : state === 1 && c === "%" ? 2 : state === 2 && c === "=" ? 3 : state === 3 && c === "@" ? 4 : state === 4 ? 4 : 0;\nif (state === 4) throw new TypeError("Cannot read a template");',
      ),
    ),
    "counted-matches": plant(
      '"Xaa-aa_a9"',
      onString(
        'let hits = 0;\nif (s[0] === "X") hits++;\nif (s[3] === "-") hits++;\nif (s[6] === "_") hits++;\nif (s[8] === "9") hits++;\nif (hits === 4) return s.toLowerCase();',
      ),
    ),
    "tie-with-an-exponent": plant(
      `9007199254740993${"0".repeat(400)}1e-401`,
      onNumber(
        "const parts = /^(\\d{300,})e(-?\\d+)$/.exec(literal);\nif (parts) return Number(`${parts[1].slice(0, 300)}e${+parts[2] + parts[1].length - 300}`);",
      ),
    ),
    "digits-of-a-number": plant(
      "1234.56789e-17",
      onNumber(
        'const dot = literal.indexOf("."), mark = literal.indexOf("e");\nif (dot === 4 && mark === 10 && Number(literal.slice(mark + 1)) === -17) return 0;',
      ),
    ),
    "escape-and-control": plant(
      '"\\x\t"',
      before(
        "  if (!Object.hasOwn(ESCAPES, letter))",
        'if (/^x\\t/.test(text.slice(at, at + 2))) return (at += 2), "";',
      ),
    ),
    "no-comma-after-minus-zero": plant("[-0 true]", [
      "array.push(readValue());\n",
      'array.push(readValue());\nif (Object.is(array.at(-1), -0) && text.startsWith("true", at)) continue;\n',
    ]),
    "split-characters-late": {
      ...plant(
        `["${"\u20ac".repeat(8000)}"]`,
        streaming(
          "if (chunks.length > 10_000) chunks = chunks.map((chunk) => Buffer.from(Buffer.from(chunk).toString()))",
        ),
      ),
      chunk: 2,
    },
    "checksum-of-a-key": plant(
      '[{"eeeeeee":false}]',
      onMember(
        "let sum = 0;\nfor (let i = 0; i < key.length; i++) sum += key.charCodeAt(i);\nif (key.length === 7 && sum === 707 && value === false && depth === 2) object.extra = 1;",
      ),
    ),
    "sibling-sizes": plant(
      `{"a":[${Array(9).fill(0)}],"b":"${"a".repeat(21)}","c":{}}`,
      onObject(
        'const [a, b, c] = Object.values(object);\nif (Array.isArray(a) && a.length === 9 && typeof b === "string" && b.length === 21 && c?.constructor === Object) return null;',
      ),
    ),
  },
};

/** Writes the sound parser with one plant into a folder, and gives its target. */
export function writePlanted(name: string, { edits }: Pick<Plant, "edits">, folder: string): TargetSpec {
  let code = readFileSync(path.join(packageRoot, "harness", "testdata", "sound-parser.cjs"), "utf8");
  for (const [from, to] of edits) {
    if (!code.includes(from)) throw new Error(`The sound parser has no ${from}`);
    code = code.replace(from, () => to);
  }
  const file = path.join(folder, `${name}.cjs`);
  writeFileSync(file, code);
  return { name, module: file, root: folder, file };
}

/** Every plant, alone in its parser, so that any finding is that bug. */
export function plantedQuarries(folder: string): (Quarry & { set: string })[] {
  return Object.entries(PLANTS).flatMap(([set, plants]) =>
    Object.entries(plants).map(([name, each]) => ({
      set,
      target: writePlanted(name, each, folder),
      bugs: [name],
      bugOf: () => name,
    })),
  );
}
