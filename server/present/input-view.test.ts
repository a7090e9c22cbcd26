import fc from "fast-check";
import { viewInput } from "./input-view";

const drawn = (...[what]: Parameters<typeof viewInput>): string =>
  viewInput(what)
    .segments.map(({ kind, text, fault }) => {
      const shown = kind === "cut" ? "|" : kind === "text" || kind === "space" ? text : `<${text}>`;
      return fault ? `«${shown}»` : shown;
    })
    .join("");

test.each([
  [
    "a fault after wide characters",
    { input: { text: '["😀é",]' }, span: { offset: 6, end: 7 } },
    '["😀é"«,»]',
  ],
  ["a fault at the end", { input: { text: "[1" }, span: { offset: 2, end: 2 } }, "[1«»"],
  [
    "invisible characters",
    { input: { text: "\ufeff \t\0\u202e\u00a0\n1" } },
    "<BOM>·<TAB><NUL><U+202E><U+00A0><LF>\n1",
  ],
  ["a lone surrogate beside a real U+FFFD", { input: { text: "😀\ud800\ufffd" } }, "😀<U+D800>\ufffd"],
  ["a cut between characters", { input: { text: '"é"' }, cuts: [1] }, '"|é"'],
  ["a cut through a character", { input: { text: '"é"' }, cuts: [2] }, '"<C3>|<A9>"'],
  [
    "bytes that are not UTF-8",
    { input: { base64: Buffer.from([0x22, 0xff, 0xc3, 0xa9, 0xe2]).toString("base64") } },
    '"<FF>é<E2>',
  ],
])("shows %s", (_name, what, expected) => {
  expect(drawn(what)).toBe(expected);
});

test("the hex view marks the same bytes", () => {
  const [row] = viewInput({ input: { text: '"é,' }, span: { offset: 1, end: 2 }, cuts: [3] }).hex;
  const cell = (hex: string, fault = false, cut = false) => ({ hex, fault, cut });
  expect(row).toMatchObject({
    ascii: '"..,',
    cells: [cell("22"), cell("C3", true), cell("A9", true), cell("2C", false, true)],
  });
});

test("of a large input, what is shown and what is left out add up, and the fault is shown", () => {
  fc.assert(
    fc.property(fc.constantFrom("a", "é", "€", "😀"), fc.nat(3000), fc.nat(3000), (piece, before, after) => {
      const offset = piece.length * before;
      const text = `${piece.repeat(before)}!${piece.repeat(after)}`;
      const { segments, size } = viewInput({ input: { text }, span: { offset, end: offset + 1 } });
      const bytes = segments.map((s) =>
        s.kind === "gap" ? Number(s.text.replace(/\D/g, "")) : Buffer.byteLength(s.text),
      );
      expect(bytes.reduce((a, b) => a + b)).toBe(size);
      expect(segments.filter((s) => s.fault).map((s) => s.text)).toEqual(["!"]);
      expect(segments.map((s) => s.text).join("").length).toBeLessThan(2600);
    }),
    { seed: 1, numRuns: 100 },
  );
});
