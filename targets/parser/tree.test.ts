import { isDeepStrictEqual } from "node:util";
import { parseTree, tokenize, type ValueNode } from "./index";
import { attempt, mutants } from "./testdata/mutants";

const texts = mutants(4000, 9);

function childrenOf(node: ValueNode): ValueNode[] {
  if (node.type === "object") return node.properties.flatMap(({ key, value }) => [key, value]);
  return node.type === "array" ? node.elements : [];
}

function valueOf(node: ValueNode): unknown {
  if (node.type === "array") return node.elements.map(valueOf);
  if (node.type !== "object") return node.value;
  return Object.fromEntries(node.properties.map(({ key, value }) => [key.value, valueOf(value)]));
}

test("each node's range holds exactly its value", () => {
  const holds = (text: string, node: ValueNode): boolean => {
    const source = text.slice(node.start, node.end);
    const exact = source === source.trim() && isDeepStrictEqual(JSON.parse(source), valueOf(node));
    return exact && childrenOf(node).every((child) => holds(text, child));
  };
  expect(texts.filter((text) => attempt(JSON.parse, text) && !holds(text, parseTree(text)))).toEqual([]);
});

test("a tree is refused unless recovery is asked for, and then its ranges nest", () => {
  const nests = (node: ValueNode): boolean =>
    childrenOf(node).every((child) => child.start >= node.start && child.end <= node.end && nests(child));
  expect(texts.filter((text) => !attempt(parseTree, text) !== !attempt(JSON.parse, text))).toEqual([]);
  expect(texts.filter((text) => !nests(parseTree(text, { recover: true })))).toEqual([]);
  expect(valueOf(parseTree("{a: [1 2], 'b':", { recover: true }))).toEqual({ a: [1, 2], b: null });
});

test("repeated keys are all listed", () => {
  expect(parseTree('{"a":1, "a":[2]}')).toMatchObject({
    properties: [
      { start: 1, end: 6 },
      { start: 8, end: 15 },
    ],
  });
});

test("tokens have a type, a range and a verdict", () => {
  const text = "{\"a\": [-1.5, 07, null, x, 'b'] @} // c";
  const listed = tokenize(text).map(
    ({ type, start, end, valid }) => `${valid ? "" : "!"}${type}=${text.slice(start, end)}`,
  );
  expect(listed.join(" ")).toBe(
    "{={ string=\"a\" :=: [=[ number=-1.5 ,=, !number=07 ,=, null=null ,=, !word=x ,=, !string='b' ]=] !stray=@ }=} !comment=// c",
  );
});

test("with trivia, tokens cover any text exactly", () => {
  const rebuilt = (text: string): string =>
    tokenize(text, { trivia: true })
      .map(({ start, end }) => text.slice(start, end))
      .join("");
  expect(texts.filter((text) => rebuilt(text) !== text)).toEqual([]);
});
