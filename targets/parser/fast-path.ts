import type { Limits } from "./limits";

/** What {@link readStrict} returns for a text that it will not vouch for. */
export const REFUSED = Symbol("refused");

type Members = Record<string, unknown>;

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const KEY_SLOTS = 1024;
// Below this length, setting up the table of keys costs more than it saves.
const KEY_TABLE_FROM = 2048;

/** Where the last string or number ended, or -1 if it was malformed. A second result without an allocation. */
let tokenEnd = 0;

/**
 * Builds the value of strict JSON in one pass, and gives {@link REFUSED} at the first doubt without saying why.
 * It checks every limit but size and tokens.
 * @param refuseRepeats - Refuse a key that repeats or that every object inherits, for the caller to deal with.
 */
export function readStrict(text: string, limits: Limits, refuseRepeats: boolean): unknown {
  const { length } = text;
  const { maxDepth, maxStringLength, maxKeys } = limits;
  // Reusing a key's string spares the engine a look-up in its own table for each property stored.
  const knownKeys = length < KEY_TABLE_FROM ? undefined : new Array<string>(KEY_SLOTS).fill("");
  const parents: unknown[] = [];
  let depth = 0;
  let array: unknown[] | undefined;
  let object: Members | undefined;
  let key = "";
  let inherited = false;
  let keyCount = 0;
  let at = 0;
  let unit: number;
  let value: unknown;

  for (;;) {
    at = skipSpace(text, at);
    if (at >= length) return REFUSED;
    unit = text.charCodeAt(at);

    if (object !== undefined) {
      if (unit !== 0x22 || ++keyCount > maxKeys) return REFUSED;
      const start = ++at;
      let hash = 0;
      for (; at < length; at++) {
        unit = text.charCodeAt(at);
        if (unit === 0x22 || unit === 0x5c || unit < 0x20) break;
        hash = (Math.imul(hash, 31) + unit) | 0;
      }
      if (at >= length) return REFUSED;
      if (unit !== 0x22) {
        key = readEscaped(text, start, at);
        if (tokenEnd < 0) return REFUSED;
        at = tokenEnd - 1;
        inherited = key in Object.prototype;
      } else if (
        knownKeys !== undefined &&
        spells(text, start, at, (key = knownKeys[hash & (KEY_SLOTS - 1)]))
      ) {
        inherited = false;
      } else {
        key = text.slice(start, at);
        inherited = key in Object.prototype;
        if (knownKeys !== undefined && !inherited) knownKeys[hash & (KEY_SLOTS - 1)] = key;
      }
      if (at - start > maxStringLength || (refuseRepeats && key in object)) return REFUSED;
      at = skipSpace(text, at + 1);
      if (at >= length || text.charCodeAt(at) !== 0x3a) return REFUSED;
      at = skipSpace(text, at + 1);
      if (at >= length) return REFUSED;
      unit = text.charCodeAt(at);
    }

    if (unit === 0x22) {
      const start = ++at;
      for (; at < length; at++) {
        unit = text.charCodeAt(at);
        if (unit === 0x22 || unit === 0x5c || unit < 0x20) break;
      }
      if (at >= length) return REFUSED;
      if (unit === 0x22) value = text.slice(start, at++);
      else {
        value = readEscaped(text, start, at);
        if ((at = tokenEnd) < 0) return REFUSED;
      }
      if (at - 1 - start > maxStringLength) return REFUSED;
    } else if (unit <= 0x39) {
      value = readNumber(text, at);
      if ((at = tokenEnd) < 0) return REFUSED;
    } else if (unit === 0x7b || unit === 0x5b) {
      if (depth >= maxDepth) return REFUSED;
      at = skipSpace(text, at + 1);
      // In ASCII each closing bracket is two after its opening one.
      if (at < length && text.charCodeAt(at) === unit + 2) {
        value = unit === 0x7b ? {} : [];
        at++;
      } else {
        // A container joins its parent as it opens, so that only the parent has to be remembered.
        const parent = object ?? array;
        const child = unit === 0x7b ? {} : [];
        if (array !== undefined) array.push(child);
        else if (object !== undefined && inherited) defineMember(object, key, child);
        else if (object !== undefined) object[key] = child;
        parents[2 * depth] = parent;
        parents[2 * depth++ + 1] = object === undefined ? -1 : keyCount;
        object = unit === 0x7b ? child : undefined;
        array = unit === 0x7b ? undefined : (child as unknown[]);
        keyCount = 0;
        continue;
      }
    } else if (unit === 0x74 && text.startsWith("true", at)) {
      value = true;
      at += 4;
    } else if (unit === 0x66 && text.startsWith("false", at)) {
      value = false;
      at += 5;
    } else if (unit === 0x6e && text.startsWith("null", at)) {
      value = null;
      at += 4;
    } else return REFUSED;

    if (array !== undefined) array.push(value);
    else if (object !== undefined && inherited) defineMember(object, key, value);
    else if (object !== undefined) object[key] = value;

    for (;;) {
      at = skipSpace(text, at);
      if (depth === 0) return at === length ? value : REFUSED;
      if (at >= length) return REFUSED;
      unit = text.charCodeAt(at++);
      if (unit === 0x2c) break;
      if (unit !== (object === undefined ? 0x5d : 0x7d)) return REFUSED;
      value = object ?? array;
      const parent = parents[2 * --depth];
      keyCount = parents[2 * depth + 1] as number;
      object = keyCount < 0 ? undefined : (parent as Members);
      array = keyCount < 0 ? (parent as unknown[] | undefined) : undefined;
    }
  }
}

/** Adds an own property where assignment would reach a setter, such as `__proto__`, or a frozen prototype. */
export function defineMember(object: object, key: string, value: unknown): void {
  Reflect.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

function skipSpace(text: string, at: number): number {
  for (; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0x20 || (unit !== 0x20 && unit !== 0x0a && unit !== 0x0d && unit !== 0x09)) break;
  }
  return at;
}

function spells(text: string, start: number, end: number, key: string): boolean {
  if (key.length !== end - start) return false;
  for (let index = 0; index < key.length; index++) {
    if (key.charCodeAt(index) !== text.charCodeAt(start + index)) return false;
  }
  return true;
}

/** Reads the rest of a string whose content begins at `start` and is plain up to `at`. */
function readEscaped(text: string, start: number, at: number): string {
  const { length } = text;
  let result = "";
  tokenEnd = -1;
  while (at < length) {
    const unit = text.charCodeAt(at);
    if (unit === 0x22) {
      tokenEnd = at + 1;
      return result + text.slice(start, at);
    }
    if (unit < 0x20) break;
    if (unit !== 0x5c) {
      at++;
      continue;
    }
    const meant = escapedUnit(text, at + 1);
    if (meant < 0) break;
    result += text.slice(start, at) + String.fromCharCode(meant);
    start = at += text.charCodeAt(at + 1) === 0x75 ? 6 : 2;
  }
  return "";
}

/** The code unit meant by the escape whose letter is at `at`; negative if there is none. */
function escapedUnit(text: string, at: number): number {
  if (at >= text.length) return -1;
  const letter = text.charCodeAt(at);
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
    case 0x75:
      if (at + 4 >= text.length) return -1;
      return (
        (hex(text, at + 1) << 12) | (hex(text, at + 2) << 8) | (hex(text, at + 3) << 4) | hex(text, at + 4)
      );
    default:
      return -1;
  }
}

function hex(text: string, at: number): number {
  const unit = text.charCodeAt(at);
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  const lower = unit | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

function unitAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : 0;
}

function readNumber(text: string, start: number): number {
  let at = start;
  let unit = text.charCodeAt(at);
  const negative = unit === 0x2d;
  if (negative) unit = unitAt(text, ++at);
  tokenEnd = -1;
  let digits = 0;
  let exponent = 0;
  if (unit === 0x30) unit = unitAt(text, ++at);
  else if (unit < 0x31 || unit > 0x39) return 0;
  else for (; unit >= 0x30 && unit <= 0x39; unit = unitAt(text, ++at)) digits = digits * 10 + (unit - 0x30);
  if (unit === 0x2e) {
    const point = at;
    for (unit = unitAt(text, ++at); unit >= 0x30 && unit <= 0x39; unit = unitAt(text, ++at)) {
      digits = digits * 10 + (unit - 0x30);
    }
    exponent = point + 1 - at;
    if (exponent === 0) return 0;
  }
  if (unit === 0x65 || unit === 0x45) {
    const sign = (unit = unitAt(text, ++at));
    if (sign === 0x2d || sign === 0x2b) unit = unitAt(text, ++at);
    if (unit < 0x30 || unit > 0x39) return 0;
    let written = 0;
    for (; unit >= 0x30 && unit <= 0x39; unit = unitAt(text, ++at)) written = written * 10 + (unit - 0x30);
    exponent += sign === 0x2d ? -written : written;
  }
  tokenEnd = at;
  // While the digits and the power of ten are both exact doubles, one operation rounds correctly.
  if (digits > Number.MAX_SAFE_INTEGER || exponent < -22 || exponent > 22)
    return Number(text.slice(start, at));
  if (exponent < 0) digits /= POWERS_OF_TEN[-exponent];
  else if (exponent > 0) digits *= POWERS_OF_TEN[exponent];
  return negative ? -digits : digits;
}
