import { describeFaults, type Diagnostic } from "./diagnostic";
import type { Fault } from "./fault";
import {
  type DisplayOptions,
  type Input,
  NO_OPTIONS,
  type ReadOptions,
  requireCount,
  settle,
} from "./options";
import { findFaults, isError, openSource } from "./source";

/** The options of {@link diagnose}. */
export interface DiagnoseOptions extends ReadOptions, DisplayOptions {
  /** Also list valid JSON that parsers read differently. The default is true. */
  warnings?: boolean;
  /** List no more than this many. Errors take the places first, so warnings never hide one. */
  max?: number;
}

/**
 * Lists every independent fault of a document, in order. The document is valid if none has the severity `error`.
 * It throws only for a wrong argument.
 */
export function diagnose(input: Input, options: DiagnoseOptions = NO_OPTIONS): Diagnostic[] {
  const { warnings = true, max = Infinity } = options;
  requireCount("max", max);
  const settings = settle(options);
  const source = openSource(input, settings);
  let faults = findFaults(source, settings, { warnings, max });
  const advice = faults.length < max ? [] : faults.filter((fault) => !isError(fault.code, settings));
  if (advice.length > 0) {
    const errors = findFaults(source, settings, { warnings: false, max });
    faults = [...errors, ...advice.slice(0, max - errors.length)].sort((a, b) => a.offset - b.offset);
  }
  return describeFaults(mergePaths(faults), source, settings, options);
}

/** To a reader the backslashes of one Windows path are one mistake, with one repair. */
export function mergePaths(faults: readonly Fault[]): Fault[] {
  const merged: Fault[] = [];
  const grown = new Set<Fault>();
  let path: Fault | undefined;
  for (const fault of faults) {
    if (fault.variant === "windows-path" && path?.fix && path.related === fault.related) {
      path.fix.edits.push(...(fault.fix?.edits ?? []));
      path.end = fault.end;
      grown.add(path);
      continue;
    }
    if (fault.variant === "windows-path") path = fault;
    merged.push(fault);
  }
  for (const { fix } of grown) fix?.edits.sort((a, b) => a.offset - b.offset);
  return merged;
}
