import type { Units } from "./units";

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Reads the rest of a string whose content begins at `start` and is plain up to `at`. Sets `input.end`. */
export function readEscaped(input: Units, start: number, at: number): string {
  const { units } = input;
  // An escape is longer than what it means, so the string can be decoded where it stands.
  let length = at;
  input.end = -1;
  for (let unit = units[at++]; unit !== 0x22; unit = units[at++]) {
    if (unit < 0x20) return "";
    if (unit === 0x5c) {
      const letter = units[at++];
      if (letter === 0x75) {
        unit =
          (hex(units[at]) << 12) | (hex(units[at + 1]) << 8) | (hex(units[at + 2]) << 4) | hex(units[at + 3]);
        at += 4;
      } else unit = shortEscape(letter);
      if (unit < 0) return "";
    }
    units[length++] = unit;
  }
  input.end = at;
  return input.take(start, length);
}

function shortEscape(letter: number): number {
  switch (letter) {
    case 0x22:
    case 0x2f:
    case 0x5c:
      return letter;
    case 0x62:
      return 0x08;
    case 0x66:
      return 0x0c;
    case 0x6e:
      return 0x0a;
    case 0x72:
      return 0x0d;
    case 0x74:
      return 0x09;
    default:
      return -1;
  }
}

function hex(unit: number): number {
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  const lower = unit | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

/** Reads the number that starts at `start`. Sets `input.end`. */
export function readNumber(input: Units, text: string, start: number): number {
  const { units } = input;
  let at = start;
  let unit = units[at];
  const negative = unit === 0x2d;
  if (negative) unit = units[++at];
  input.end = -1;
  let digits = 0;
  let exponent = 0;
  if (unit === 0x30) unit = units[++at];
  else if (unit < 0x31 || unit > 0x39) return 0;
  else for (; unit >= 0x30 && unit <= 0x39; unit = units[++at]) digits = digits * 10 + (unit - 0x30);
  if (unit === 0x2e) {
    const point = at;
    for (unit = units[++at]; unit >= 0x30 && unit <= 0x39; unit = units[++at]) {
      digits = digits * 10 + (unit - 0x30);
    }
    exponent = point + 1 - at;
    if (exponent === 0) return 0;
  }
  if (unit === 0x65 || unit === 0x45) {
    const sign = (unit = units[++at]);
    if (sign === 0x2d || sign === 0x2b) unit = units[++at];
    if (unit < 0x30 || unit > 0x39) return 0;
    let written = 0;
    for (; unit >= 0x30 && unit <= 0x39; unit = units[++at]) written = written * 10 + (unit - 0x30);
    exponent += sign === 0x2d ? -written : written;
  }
  input.end = at;
  // While the digits and the power of ten are both exact doubles, one operation rounds correctly.
  if (digits > Number.MAX_SAFE_INTEGER || exponent < -22 || exponent > 22)
    return Number(text.slice(start, at));
  if (exponent < 0) digits /= POWERS_OF_TEN[-exponent];
  else if (exponent > 0) digits *= POWERS_OF_TEN[exponent];
  return negative ? -digits : digits;
}
