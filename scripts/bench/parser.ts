import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { parse } from "../../targets/parser";
import { UserError } from "../../targets/user-error";
import { print } from "../terminal/output";
import { median } from "./median";
import { DOCUMENTS } from "./parser-documents";
import { costAt, cpuTime, GROWTH } from "./parser-growth";

type Parse = (text: string) => unknown;

const RIVALS = ["jsonc-parser", "lossless-json", "json-bigint", "json5"];
const ROUNDS = 7;
const SAMPLE_MS = 60;

function printRow(name: string, cells: string[]): void {
  print(name.padEnd(26) + cells.map((cell) => cell.padStart(15)).join(""));
}

/** Each parser's median time on a text. They take turns, so that a busy moment hits them all alike. */
function race(parsers: Parse[], text: string): number[] {
  const repeats = parsers.map((each) => {
    let calls = 0;
    for (let spent = 0; spent < 3 * SAMPLE_MS; calls++) spent += cpuTime(() => each(text));
    return Math.ceil(calls / 3);
  });
  const samples = parsers.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    parsers.forEach((each, index) => {
      const ms = cpuTime(() => {
        for (let call = 0; call < repeats[index]; call++) each(text);
      });
      samples[index].push(ms / repeats[index]);
    });
  }
  return samples.map((each) => median(each) ?? NaN);
}

function compareSpeed(): void {
  const rivals = RIVALS.map((name) => (createRequire(__filename)(name) as { parse: Parse }).parse);
  print(`CPU time as a multiple of JSON.parse's, median of ${ROUNDS} rounds`);
  printRow("", ["JSON.parse", "jsonhound", ...RIVALS]);
  for (const [name, make] of Object.entries(DOCUMENTS)) {
    // As if read from a file: a flat string, not the rope that joining leaves.
    const text = Buffer.from(make(1)).toString();
    const [native, ...others] = race([JSON.parse, parse, ...rivals], text);
    const label = `${name}, ${Math.round(text.length / 1000)} kB`;
    printRow(label, [`${native.toFixed(2)} ms`, ...others.map((ms) => `${(ms / native).toFixed(2)}×`)]);
  }
}

function measureGrowth(): void {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  print("Cost at ten times the size (linear is 10×)");
  printRow("", ["time", "then", "ratio", "heap kept", "ratio"]);
  for (const name of Object.keys(GROWTH)) {
    const [small, large] = [costAt(name, 1, 10, collect), costAt(name, 10, 1, collect)];
    const keeps = small.bytes > 50_000;
    printRow(name, [
      `${small.ms.toFixed(1)} ms`,
      `${large.ms.toFixed(1)} ms`,
      `${(large.ms / small.ms).toFixed(1)}×`,
      keeps ? `${(small.bytes / 1e6).toFixed(1)} MB` : "none",
      keeps ? `${(large.bytes / small.bytes).toFixed(1)}×` : "",
    ]);
  }
}

const PARTS: Record<string, () => void> = { speed: compareSpeed, growth: measureGrowth };

/** Benchmarks the reference parser: `speed` against other parsers, `growth` with the input's size, or both. */
export async function run(args: string[]): Promise<void> {
  const unknown = args.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) {
    throw new UserError(`The parser benchmark has no part ${unknown}.`, "Give speed, growth or nothing.");
  }
  for (const name of args.length > 0 ? args : Object.keys(PARTS)) {
    PARTS[name]();
    print();
  }
}
