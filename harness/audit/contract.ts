import type { Corpus } from "../../corpus";
import type { TargetSpec } from "../../targets/contract";
import type { Place } from "./mutants";

export interface AuditOptions {
  corpus: Corpus;
  target: TargetSpec;
  /** The most bugs to plant. */
  mutants: number;
  /** How long each is fuzzed, after the stored corpus. With `runs` alone an audit repeats exactly. */
  each: { ms?: number; runs?: number };
  /** No further bug is planted once this much time has gone by. */
  ms?: number;
  /** Plant only in files whose path holds one of these. */
  files?: string[];
  workers: number;
  seed: number;
  signal?: AbortSignal;
  /** Progress, as sentences that may hold text from the target. */
  onNote?(message: string): void;
  onResult?(result: PlantedBug, done: number, planned: number): void;
}

/** One bug that was planted, and what became of it. */
export interface PlantedBug extends Place {
  kind: string;
  /** The code before and after, each as one short line. */
  from: string;
  to: string;
  /** The title of the finding that it caused, or why the changed target was refused. Absent for a survivor. */
  caughtBy?: string;
}

/** The lines of one file that hold code which no input of the corpus runs. */
export interface UnreachedCode {
  file: string;
  /** How many of the possible changes lie there. */
  changes: number;
  lines: number[];
}

export interface AuditResult {
  target: string;
  seed: number;
  /** `caught` over `planted`. Bugs are planted only in code that the corpus reaches. */
  score: number;
  planted: number;
  caught: number;
  /** How many changes the code allows, and how many of those the corpus reaches. */
  possible: number;
  reached: number;
  /** The size of the corpus. */
  inputs: number;
  /** True when a signal ended it. Its score is then not stored. */
  aborted: boolean;
  survivors: PlantedBug[];
  caughtBugs: PlantedBug[];
  unreached: UnreachedCode[];
}
