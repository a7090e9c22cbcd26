import type { Random } from "./random";

const MAX_ENTRIES = 2000;
const MAX_WORD = 256;
/** Each harvested size costs a hundred inputs of that size. */
const [MAX_SIZES, MAX_SIZE] = [8, 12_000];
const SIZES = [3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 16, 17, 20, 24, 31, 32, 33, 48, 63, 64, 65];

/** Sizes at which buffers, bit sets and counters run over, smallest first. */
export const EDGE_SIZES: readonly number[] = [
  ...SIZES,
  ...[100, 128, 200, 256, 500, 512, 1000, 1024, 2048, 4096, 8192, 10_000, 16_384, 32_768, 65_536].flatMap(
    (size) => [size - 1, size, size + 1],
  ),
];

/** Lengths of the windows that parsers read their input through. */
export const BUFFER_SIZES: readonly number[] = [
  64, 128, 256, 512, 1000, 1024, 2048, 4096, 8192, 16_384, 32_768, 65_536,
];

/** Strings and numbers harvested from a target: from its source, its variables and its comparisons. */
export class Dictionary {
  readonly words: string[] = [];
  readonly numbers: number[] = [];
  /** Entries that have not yet been tried in every position. */
  readonly untried: (string | number)[] = [];
  /** Numbers that a length, a count or a depth was compared with, and that no input has been made for yet. */
  readonly untriedSizes: number[] = [];
  private readonly sizes = new Set<number>();
  private readonly seen = new Set<string | number>();

  add(entry: string | number): void {
    if (this.seen.has(entry) || this.seen.size >= MAX_ENTRIES) return;
    if (typeof entry === "string" ? entry === "" || entry.length > MAX_WORD : !Number.isFinite(entry)) return;
    this.seen.add(entry);
    this.untried.push(entry);
    if (typeof entry === "string") this.words.push(entry);
    else this.numbers.push(entry);
  }

  addSize(size: number): void {
    if (!Number.isInteger(size) || size > MAX_SIZE || this.sizes.size >= MAX_SIZES || this.sizes.has(size))
      return;
    this.sizes.add(size);
    this.untriedSizes.push(size);
  }

  /** A length, count or depth of at most `most`: mostly small, and often beside a boundary or a harvested number. */
  size(random: Random, most: number): number {
    if (most < 5) return random.between(1, most);
    const choice = random.below(16);
    let size: number;
    if (choice < 6) size = random.between(2, 20);
    else if (choice < 9) size = random.between(2, 70);
    else if (choice < 12) size = random.pick(SIZES);
    else if (choice < 14 && this.numbers.length > 0)
      size = Math.floor(random.pick(this.numbers)) + random.between(-2, 2);
    else size = random.oneIn(3) ? random.between(70, 300) : random.pick(EDGE_SIZES) + random.between(-6, 1);
    return size >= 1 && size <= most ? size : random.between(1, Math.max(1, Math.min(most, 40)));
  }
}
