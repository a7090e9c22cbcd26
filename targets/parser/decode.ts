import { isUtf8 } from "node:buffer";

/** The encodings that can be told from the bytes alone. `Latin-1` is read as its superset Windows-1252. */
export type Encoding = "UTF-8" | "UTF-16LE" | "UTF-16BE" | "UTF-32LE" | "UTF-32BE" | "Latin-1";

/** Bytes as text, and what was learnt on the way. */
export interface Decoded {
  /** The text, without its byte order mark. */
  text: string;
  encoding: Encoding;
  bom: boolean;
  /** The offset in `text` of each U+FFFD that stands for bytes that are not valid in the encoding. */
  damage: number[];
  /** The bytes end inside a character, which `text` leaves out. */
  cut: boolean;
}

type Reading = Pick<Decoded, "text" | "damage" | "cut">;

const MARKS: readonly [Encoding, number[]][] = [
  ["UTF-8", [0xef, 0xbb, 0xbf]],
  ["UTF-32LE", [0xff, 0xfe, 0, 0]],
  ["UTF-32BE", [0, 0, 0xfe, 0xff]],
  ["UTF-16LE", [0xff, 0xfe]],
  ["UTF-16BE", [0xfe, 0xff]],
];

// Bytes 0x80 to 0x9F. Some Node releases decode "windows-1252" as ISO 8859-1, so TextDecoder is no help.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Decodes bytes in the encoding that their byte order mark, or else their content, points to. It never throws. */
export function decode(bytes: Uint8Array): Decoded {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const mark = MARKS.find(([, prefix]) => prefix.every((byte, index) => whole[index] === byte));
  const body = whole.subarray(mark?.[1].length ?? 0);
  const encoding = mark?.[0] ?? encodingByZeros(body);
  const bom = mark !== undefined;
  if (encoding.startsWith("UTF-16")) return { encoding, bom, ...readUtf16(body, encoding === "UTF-16BE") };
  if (encoding.startsWith("UTF-32")) return { encoding, bom, ...readUtf32(body, encoding === "UTF-32BE") };
  if (isUtf8(body)) return { encoding, bom, text: body.toString("utf8"), damage: [], cut: false };
  if (bom || !looksLatin1(body)) return { encoding, bom, ...readDamagedUtf8(body) };
  const text = body
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  return { encoding: "Latin-1", bom, text, damage: [], cut: false };
}

/** A document starts with an ASCII character, so the zero bytes around it give away a wide encoding. */
function encodingByZeros(bytes: Buffer): Encoding {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0 && c === 0 && d > 0) return "UTF-32BE";
  if (a > 0 && b === 0 && c === 0 && d === 0) return "UTF-32LE";
  const even = bytes.length % 2 === 0;
  if (a === 0 && b > 0 && (c === 0 || bytes.length === 2 || (b === 0x22 && even))) return "UTF-16BE";
  if (a > 0 && b === 0 && (d === 0 || bytes.length === 2 || (a === 0x22 && even))) return "UTF-16LE";
  return "UTF-8";
}

function readUtf16(bytes: Buffer, bigEndian: boolean): Reading {
  const units = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const all = (bigEndian ? Buffer.from(units).swap16() : units).toString("utf16le");
  const whole = /[\ud800-\udbff]/.test(all.slice(-1)) ? all.slice(0, -1) : all;
  const damage: number[] = [];
  const text = whole.replace(/\p{Cs}/gu, (_, offset: number) => {
    damage.push(offset);
    return "\ufffd";
  });
  return { text, damage, cut: text.length * 2 < bytes.length };
}

function readUtf32(bytes: Buffer, bigEndian: boolean): Reading {
  const units = Buffer.alloc(bytes.length);
  const damage: number[] = [];
  let size = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (point > 0x10ffff || (point >= 0xd800 && point < 0xe000)) {
      damage.push(size / 2);
      size = units.writeUInt16LE(0xfffd, size);
    } else if (point > 0xffff) size += units.write(String.fromCodePoint(point), size, "utf16le");
    else size = units.writeUInt16LE(point, size);
  }
  return { text: units.toString("utf16le", 0, size), damage, cut: bytes.length % 4 > 0 };
}

/** The length of the UTF-8 sequence at `at`, which may run past the end if what is there fits; 0 if invalid. */
function sequenceLength(bytes: Buffer, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let next = at + 1; next < Math.min(at + length, bytes.length); next++) {
    if (bytes[next] < low || bytes[next] > high) return 0;
    [low, high] = [0x80, 0xbf];
  }
  return length;
}

/** Real Latin-1 almost never holds a valid multi-byte sequence, and damaged UTF-8 almost always does. */
function looksLatin1(bytes: Buffer): boolean {
  let invalid = false;
  for (let at = 0; at < bytes.length; at++) {
    const length = sequenceLength(bytes, at);
    if (length > 1) return invalid && at + length > bytes.length;
    invalid ||= length === 0;
  }
  return true;
}

function readDamagedUtf8(bytes: Buffer): Reading {
  const damage: number[] = [];
  let text = "";
  let start = 0;
  let at = 0;
  while (at < bytes.length) {
    const length = sequenceLength(bytes, at);
    if (at + length > bytes.length) break;
    at += length;
    if (length > 0) continue;
    text += bytes.toString("utf8", start, at) + "\ufffd";
    damage.push(text.length - 1);
    while (at < bytes.length && sequenceLength(bytes, at) === 0) at++;
    start = at;
  }
  return { text: text + bytes.toString("utf8", start, at), damage, cut: at < bytes.length };
}
