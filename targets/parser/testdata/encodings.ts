function utf32(text: string): Buffer {
  const points = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  const bytes = Buffer.alloc(4 * points.length);
  points.forEach((point, index) => bytes.writeUInt32LE(point, 4 * index));
  return bytes;
}

/** Encoders for the wide Unicode encodings, by name. */
export const WIDE_ENCODERS: Record<string, (text: string) => Buffer> = {
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE": (text) => utf32(text).swap32(),
};
