import type { Limits } from "../limits";
import { readEscaped, readNumber } from "./scalars";
import { Units } from "./units";

/** What {@link readStrict} returns for a text that it will not vouch for. */
export const REFUSED = Symbol("refused");

type Members = Record<string, unknown>;

const KEY_SLOTS = 1024;
// Below this length, setting up the table of keys costs more than it saves.
const KEY_TABLE_FROM = 2048;

/**
 * Builds the value of strict JSON in one pass, and gives {@link REFUSED} at the first doubt without saying why.
 * It checks every limit but size and tokens.
 * @param refuseRepeats - Refuse a key that repeats or that every object inherits, for the caller to deal with.
 */
export function readStrict(text: string, limits: Limits, refuseRepeats: boolean): unknown {
  const { length } = text;
  const input = Units.of(text);
  const { units } = input;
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
    at = skipSpace(units, at);
    unit = units[at];

    if (object !== undefined) {
      if (unit !== 0x22 || ++keyCount > maxKeys) return REFUSED;
      const start = ++at;
      let hash = 0;
      for (; ; at++) {
        unit = units[at];
        if (unit === 0x22 || unit === 0x5c || unit < 0x20) break;
        hash = (Math.imul(hash, 31) + unit) | 0;
      }
      if (unit !== 0x22) {
        key = readEscaped(input, start, at);
        if (input.end < 0) return REFUSED;
        at = input.end - 1;
        inherited = key in Object.prototype;
      } else if (
        knownKeys !== undefined &&
        spells(units, start, at, (key = knownKeys[hash & (KEY_SLOTS - 1)]))
      ) {
        inherited = false;
      } else {
        key = text.slice(start, at);
        inherited = key in Object.prototype;
        if (knownKeys !== undefined && !inherited) knownKeys[hash & (KEY_SLOTS - 1)] = key;
      }
      if (at - start > maxStringLength || (refuseRepeats && key in object)) return REFUSED;
      at = skipSpace(units, at + 1);
      if (units[at] !== 0x3a) return REFUSED;
      at = skipSpace(units, at + 1);
      unit = units[at];
    }

    if (unit === 0x22) {
      const start = ++at;
      for (; ; at++) {
        unit = units[at];
        if (unit === 0x22 || unit === 0x5c || unit < 0x20) break;
      }
      if (unit === 0x22) value = text.slice(start, at++);
      else {
        value = readEscaped(input, start, at);
        if ((at = input.end) < 0) return REFUSED;
      }
      if (at - 1 - start > maxStringLength) return REFUSED;
    } else if (unit <= 0x39) {
      value = readNumber(input, text, at);
      if ((at = input.end) < 0) return REFUSED;
    } else if (unit === 0x7b || unit === 0x5b) {
      if (depth >= maxDepth) return REFUSED;
      at = skipSpace(units, at + 1);
      // In ASCII each closing bracket is two after its opening one.
      if (units[at] === unit + 2) {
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
    } else if (unit === 0x74 && spells(units, at, at + 4, "true")) {
      value = true;
      at += 4;
    } else if (unit === 0x66 && spells(units, at, at + 5, "false")) {
      value = false;
      at += 5;
    } else if (unit === 0x6e && spells(units, at, at + 4, "null")) {
      value = null;
      at += 4;
    } else return REFUSED;

    if (array !== undefined) array.push(value);
    else if (object !== undefined && inherited) defineMember(object, key, value);
    else if (object !== undefined) object[key] = value;

    for (;;) {
      at = skipSpace(units, at);
      if (depth === 0) return at === length ? value : REFUSED;
      unit = units[at++];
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

function skipSpace(units: Uint16Array, at: number): number {
  for (; ; at++) {
    const unit = units[at];
    if (unit > 0x20 || (unit !== 0x20 && unit !== 0x0a && unit !== 0x0d && unit !== 0x09)) break;
  }
  return at;
}

function spells(units: Uint16Array, start: number, end: number, key: string): boolean {
  if (key.length !== end - start) return false;
  for (let index = 0; index < key.length; index++) {
    if (key.charCodeAt(index) !== units[start + index]) return false;
  }
  return true;
}
