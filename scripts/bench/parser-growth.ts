import { diagnose, parse } from "../../targets/parser";
import { median } from "./median";
import { DOCUMENTS, faultyDocument } from "./parser-documents";

/** What one call cost. */
export interface Cost {
  ms: number;
  /** The heap that the result holds on to. */
  bytes: number;
}

function refusal(text: string): unknown {
  try {
    return parse(text);
  } catch (error) {
    return error;
  }
}

/** Work whose cost should grow in step with its input. */
export const GROWTH: Record<string, { make(scale: number): string; call(text: string): unknown }> = {
  ...Object.fromEntries(
    Object.entries(DOCUMENTS).map(([name, make]) => [`parse, ${name}`, { make, call: parse }]),
  ),
  "diagnose, valid records": { make: DOCUMENTS.records, call: diagnose },
  "diagnose, full of faults": { make: faultyDocument, call: diagnose },
  "parse, open brackets": { make: (scale) => "[".repeat(1_000_000 * scale), call: refusal },
};

/** The CPU time of a call, in milliseconds. Unlike the clock, it is little moved by other work on the machine. */
export function cpuTime(call: () => unknown): number {
  const before = process.cpuUsage();
  call();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/**
 * The cost of one call at a scale. Small inputs are read several times over with every result kept, so that each
 * scale gives the garbage collector the same amount to carry.
 */
export function costAt(name: string, scale: number, repeats: number, collect: () => void): Cost {
  const { make, call } = GROWTH[name];
  const text = Buffer.from(make(scale)).toString();
  const costs = [0, 1, 2].map(() => {
    const results: unknown[] = [];
    collect();
    const before = process.memoryUsage().heapUsed;
    const ms = cpuTime(() => {
      while (results.length < repeats) results.push(call(text));
    });
    collect();
    const bytes = process.memoryUsage().heapUsed - before;
    return { ms: ms / results.length, bytes: bytes / results.length };
  });
  return {
    ms: median(costs.map((cost) => cost.ms)) ?? NaN,
    bytes: median(costs.map((cost) => cost.bytes)) ?? NaN,
  };
}
