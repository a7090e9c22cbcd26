/**
 * SQLite stores UTF-8, which cannot hold a lone surrogate, and its string functions stop at NUL. Both are stored
 * as the noncharacter U+FFFF and four hex digits, as is U+FFFF itself. All other text is stored as it is.
 */
const UNSTORABLE = /[\0\uffff\p{Surrogate}]/gu;
const ESCAPED = /\uffff([0-9a-f]{4})/g;

/** The form in which a string is stored. */
export function encodeText(text: string): string {
  return text.replace(UNSTORABLE, (unit) => `\uffff${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The inverse of {@link encodeText}. */
export function decodeText(stored: string): string {
  return stored.replace(ESCAPED, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
