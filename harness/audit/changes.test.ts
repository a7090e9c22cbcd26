import { parse } from "acorn";
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { project } from "../../targets/testdata/project";
import { applyChange, listChanges } from "./changes";
import { listMutants, shuffled } from "./mutants";
import { markChanges } from "./mark";

const changed = (body) => {
  const code = `function f(){${body}}`;
  return listChanges(code).map((change) => applyChange(code, change).slice(13, -1).replaceAll(" ", ""));
};

test("each kind of change is made", () => {
  expect(changed("if(a<5)g()")).toEqual([
    "if(a>=5)g()",
    "if(a<=5)g()",
    "if(false)g()",
    "if(a<6)g()",
    "if(a<5);",
  ]);
  expect(changed("return(a&&b)+c")).toEqual(["return(a&&b)-c", "return(a||b)+c"]);
  expect(changed("switch(a){case 1:}")).toEqual(["switch(a){case2:}", "switch(a){caseNaN:}"]);
});

test("messages, directives and code outside functions are left alone", () => {
  expect(changed('"use strict";throw Error(a+1)')).toEqual(['"usestrict";;']);
  expect(changed('return "at "+a+b')).toEqual([]);
  expect(listChanges("if (a < 1) b();")).toEqual([]);
});

const AWKWARD = `function f(a, b) {
  let n = 0
  a && b
  n++
  if (n++, a) n += 2; else n--
  do n++; while (n < 4)
  switch (b) { case"x":n = n + 10; break; case 1: return-n<0?n:0 }
  if (a === "never") n = a + b
  return n
}`;

test("every change leaves code that parses, with no semicolons or spaces too", () => {
  const changes = listChanges(AWKWARD);
  expect(changes.length).toBeGreaterThan(20);
  for (const change of changes) parse(applyChange(AWKWARD, change), { ecmaVersion: "latest" });
});

test("marking changes nothing but the log, which names just the places that ran", () => {
  const changes = listChanges(AWKWARD);
  const log = path.join(project(), "log");
  const calls = '[f(0, "x"), f(1, 1), f(1, 0)].join()';
  const marked = markChanges(AWKWARD, new Map(changes.entries()), log);
  const process = { getBuiltinModule: () => fs };
  expect(vm.runInNewContext(`${marked};${calls}`, { process })).toBe(
    vm.runInNewContext(`${AWKWARD};${calls}`),
  );
  const reached = fs.readFileSync(log, "utf8").trim().split(" ").map(Number);
  const missed = changes.filter((_, number) => !reached.includes(number));
  expect(missed.map(({ start, end }) => AWKWARD.slice(start, end))).toEqual(["n = a + b", "a + b"]);
});

test("a TypeScript mutant is placed in the source, and a seed fixes the order", () => {
  const root = project({
    "p.ts": "interface A {\n}\n\nexport function f(a: number): boolean {\n  return a < 5;\n}",
  });
  const mutants = listMutants(path.join(root, "p.ts"), root);
  expect(mutants.map(({ place }) => `${place.file}:${place.line}:${place.column}`)).toEqual([
    "p.ts:5:10",
    "p.ts:5:10",
    "p.ts:5:14",
  ]);
  expect(shuffled(mutants.toReversed(), 3)).toEqual(shuffled(mutants, 3));
});
