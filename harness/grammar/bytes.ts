/** What only byte-level entries see: where the chunks are cut, and bytes that are not UTF-8. */
import type { Random } from "./random";

/** Stray, overlong, cut-off, surrogate and out-of-range sequences, each byte written as U+DC00 plus its value. */
export const MALFORMED_UTF8: readonly string[] =
  "80 bf ff fe c3 c0af c1bf e282 e080af e09fbf eda080 edbfbf f09f98 f08080af f08fbfbf f4908080 f5808080 f888808080 c3c3 e2c3a9"
    .split(" ")
    .map((hex) => String.fromCharCode(...[...Buffer.from(hex, "hex")].map((byte) => 0xdc00 + byte)));

/** Cuts for `size` bytes: at one place, at several, side by side, or at even steps down to every byte. */
export function randomCuts(size: number, random: Random): number[] {
  if (size < 2) return [];
  const first = random.between(1, size - 1);
  const choice = random.below(8);
  if (choice < 3) return [first];
  if (choice < 4) return first + 1 < size ? [first, first + 1] : [first];
  const cuts: number[] = [];
  const step = choice < 6 ? Math.ceil(size / 200) : random.between(2, 2 + (size >> 2));
  for (let at = choice < 7 ? step : first; at < size; at += choice < 7 ? step : random.between(1, 2 * step))
    cuts.push(at);
  return cuts;
}
