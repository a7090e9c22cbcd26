import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { decode, diagnose, fix, parse } from "./index";
import { readJsonFile } from "./read-json-file";
import { WIDE_ENCODERS } from "./testdata/encodings";

const TEXT = '{"café": "😀"}\r\n';
const VALUE = { café: "😀" };
const folder = mkdtempSync(path.join(os.tmpdir(), "jsonhound-decode-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(content: string | Buffer): string {
  const file = path.join(folder, "input.json");
  writeFileSync(file, content);
  return file;
}

describe.each(Object.entries(WIDE_ENCODERS))("%s", (encoding, encode) => {
  test.each(["", "\ufeff"])("is named, read and re-encoded, with the mark %j", (mark) => {
    const bytes = encode(mark + TEXT);
    expect(decode(bytes)).toEqual({ text: TEXT, encoding, bom: mark !== "", damage: [], cut: false });
    expect(diagnose(bytes)).toMatchObject([
      { code: "invalid-encoding", message: expect.stringContaining(encoding) },
    ]);
    expect(parse(bytes, { allow: ["invalid-encoding"] })).toEqual(VALUE);
    expect(fix(bytes)).toMatchObject({ text: TEXT, valid: true });
    expect(readJsonFile(fileOf(bytes))).toEqual(VALUE);
  });

  test("is named after it was decoded as UTF-8", () => {
    expect(diagnose(encode(`\ufeff${TEXT}`).toString())).toMatchObject([
      { message: expect.stringContaining(encoding) },
    ]);
  });

  test("is not repaired if that would lose a character", () => {
    expect(fix(encode('"a\ud800b"'), { guess: true }).valid).toBe(false);
  });
});

test("UTF-8 is read from any view of a buffer, and its byte order mark is a fault of its own", () => {
  const marked = Buffer.from(`\ufeff${TEXT}`);
  expect(parse(new Uint8Array(marked).subarray(3))).toEqual(VALUE);
  expect(diagnose(marked)).toMatchObject([{ code: "bom", family: "encoding" }]);
  expect(parse(marked, { allow: ["bom"] })).toEqual(VALUE);
  expect(readJsonFile(fileOf(marked))).toEqual(VALUE);
});

test("Latin-1 is named at its first byte, and re-encoded only as a guess", () => {
  const bytes = Buffer.from('["caf\xe9 \x80"]', "latin1");
  expect(diagnose(bytes)).toMatchObject([
    { code: "invalid-encoding", column: 6, message: expect.stringMatching(/0xE9.*Latin-1/) },
  ]);
  expect(fix(bytes).valid).toBe(false);
  expect(fix(bytes, { guess: true }).text).toBe('["café €"]');
  expect(() => readJsonFile(fileOf(bytes))).toThrow("Latin-1");
});

test("damaged UTF-8 is one fault a place, inside a string or outside", () => {
  const bytes = Buffer.concat([
    Buffer.from('["é'),
    Buffer.of(0xed, 0xa0, 0x80),
    Buffer.from('",'),
    Buffer.of(0xff, 0x5d),
  ]);
  expect(diagnose(bytes).map(({ code, offset }) => `${code} ${offset}`)).toEqual([
    "invalid-encoding 3",
    "invalid-encoding 6",
  ]);
});

test("half a character after a whole document is refused", () => {
  expect(() => parse(Buffer.of(0x31, 0xc3))).toThrow("not valid UTF-8");
});

test.each([
  [gzipSync(TEXT), "gzip"],
  [Buffer.from("PK\x03\x04"), "zip archive"],
  [Buffer.from("\n<!doctype html>"), "HTML"],
])("another format is named", (bytes, name) => {
  expect(diagnose(bytes)).toMatchObject([{ code: "not-json", message: expect.stringContaining(name) }]);
});

test("a file's error has its name, place and frame", () => {
  const file = fileOf('{\n  "a": 1,\n}');
  expect(() => readJsonFile(file)).toThrow(/input\.json:2:9: .*comma[^]*> 2 \| {3}"a": 1,\n.*\^/);
  expect(readJsonFile(file, { dialect: "jsonc" })).toEqual({ a: 1 });
  expect(() => readJsonFile(path.join(folder, "absent"))).toThrow("no such file");
  expect(() => readJsonFile(folder)).toThrow("it is a folder");
});
