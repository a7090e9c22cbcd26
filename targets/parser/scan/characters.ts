const WORD_CHARACTER = /[\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}\u200c\u200d]/uy;
const JSON5_SPACE = /[\v\f\u2028\u2029\ufeff\p{Zs}]/u;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Z}]/u;

/** Tells whether a UTF-16 code unit is one of JSON's four whitespace characters. */
export function isSpace(unit: number): boolean {
  return unit === 0x20 || unit === 0x0a || unit === 0x0d || unit === 0x09;
}

/** Tells whether a code unit is a line feed or a carriage return. */
export function isLineBreak(unit: number): boolean {
  return unit === 0x0a || unit === 0x0d;
}

/** Tells whether a code unit is an ASCII digit. */
export function isDigit(unit: number): boolean {
  return unit >= 0x30 && unit <= 0x39;
}

/** Tells whether a code unit shows as a gap or as nothing. JSON's own whitespace is included. */
export function isBlank(unit: number): boolean {
  return unit <= 0x20 || (unit >= 0x7f && INVISIBLE.test(String.fromCharCode(unit)));
}

/** Tells whether JSON5 adds this code unit to JSON's whitespace. */
export function isJson5Space(unit: number): boolean {
  return JSON5_SPACE.test(String.fromCharCode(unit));
}

/** Tells whether a code unit is a typographic quote, single or double. */
export function isSmartQuote(unit: number): boolean {
  return unit >= 0x2018 && unit <= 0x201f;
}

/** Tells whether someone might start a string with this code unit. */
export function isQuote(unit: number): boolean {
  return unit === 0x22 || unit === 0x27 || unit === 0x60 || isSmartQuote(unit);
}

/** Tells whether a code unit is a bracket, a brace, a comma or a colon. */
export function isPunctuation(unit: number): boolean {
  return unit === 0x2c || unit === 0x3a || unit === 0x5b || unit === 0x5d || unit === 0x7b || unit === 0x7d;
}

/** The length of the character at `at` if it can be part of a number, a literal or a bare key; otherwise 0. */
export function wordCharacterLength(text: string, at: number): number {
  if (at >= text.length) return 0;
  const unit = text.charCodeAt(at);
  if (unit >= 0x80) {
    WORD_CHARACTER.lastIndex = at;
    return WORD_CHARACTER.test(text) ? WORD_CHARACTER.lastIndex - at : 0;
  }
  const lower = unit | 0x20;
  if ((lower >= 0x61 && lower <= 0x7a) || isDigit(unit)) return 1;
  if (unit === 0x5c) return text.charCodeAt(at + 1) === 0x75 ? 1 : 0;
  return unit === 0x2d || unit === 0x2e || unit === 0x2b || unit === 0x5f || unit === 0x24 ? 1 : 0;
}

/** The end of the run of word characters that starts at `at`. */
export function wordEnd(text: string, at: number): number {
  for (let step; (step = wordCharacterLength(text, at)) > 0;) at += step;
  return at;
}

/** The offset of the first character from `at` on that is not JSON whitespace. */
export function spaceEnd(text: string, at: number): number {
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** What a sticky pattern matches at `at`, if anything. */
export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}
