import { readFileSync } from "node:fs";
import path from "node:path";
import { packageRoot } from "../../targets/package-root";

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Evenly spread fractions with all of a double's digits, the same in every run. */
function fraction(index: number): number {
  return ((index + 1) * Math.SQRT2) % 1;
}

function record(id: number): string {
  return JSON.stringify({
    id,
    name: `User ${id}`,
    email: `user${id}@example.com`,
    active: id % 3 > 0,
    score: Math.round(fraction(id) * 10_000) / 100,
    tags: ["alpha", "beta", "gamma"].slice(id % 3),
    address: { city: id % 2 ? "Zürich" : "Lyon", zip: String(10_000 + id), floor: null },
  });
}

function number(index: number): number {
  const value = fraction(index);
  return [Math.floor(value * 1e6), Math.round(value * 1e5) / 100, value * 360 - 180, value * 1e-30][
    index % 4
  ];
}

/** Valid documents of the kinds that parsers meet. Each grows in step with `scale`. */
export const DOCUMENTS: Record<string, (scale: number) => string> = {
  lockfile: (scale) => {
    const lockfile = readFileSync(path.join(packageRoot, "package-lock.json"), "utf8");
    return scale === 1 ? lockfile : `[${times(scale, () => lockfile).join()}]`;
  },
  records: (scale) => `[\n${times(10_000 * scale, record).join(",\n")}\n]`,
  numbers: (scale) => JSON.stringify(times(100_000 * scale, number)),
  "escaped strings": (scale) =>
    `[${times(10_000 * scale, (index) => String.raw`"Line ${index}\n\t\"quoted\" C:\\dir\\file caf\u00e9 \ud83d\ude00 and some plain text"`).join()}]`,
};

/** A document with six faults on each of its lines. */
export function faultyDocument(scale: number): string {
  return `[\n${times(5000 * scale, (index) => `{id: 0${index}, 'a': True "b": [1,]},`).join("\n")}\n0]`;
}
