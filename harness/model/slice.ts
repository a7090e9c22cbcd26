import type { Cause, Check, Face, Input, Report, Reproducer } from "../../corpus/records";
import type { Dialect, TargetSpec } from "../../targets/contract";

export type Lane = "grammar" | "bytes";

/** A finding that still fails, so that a slice can steer around it and need not report it again. */
export interface KnownFinding extends Reproducer {
  id: string;
  check: Check;
  cause: Cause;
  /** Its other inputs. A failure that shrinks to one of them is this finding. */
  faces?: Reproducer[];
}

/** How far each finite stage has got, by name. Hand the latest one to the target's next slice. */
export type Cursor = Record<string, number>;

/** A stage's place in the cursor once it has finished. */
export const DONE = -1;

/** The version that a target is compared with. */
export interface Baseline extends TargetSpec {
  /** Each side keeps its dialect and tolerations. Otherwise both are held to plain JSON. */
  keepsRules?: boolean;
  /** Where this one fails too, in whatever way, only a new crash, hang or slowness is reported. */
  onlyWorse?: boolean;
  /** Texts that reach the lines in which the two differ. Half of all mutations start from one. */
  favoured?: string[];
}

/** A unit of fuzzing: plain data, run by a worker process, on this machine or another. */
export interface Slice {
  target: TargetSpec;
  lane: Lane;
  /** The byte lane's share of a grammar slice, for as long as it yields. */
  byteShare?: number;
  /** A stage to leave out, to measure what only it finds. */
  without?: string;
  seed: number;
  /** It ends at whichever comes first. With `runs` alone no clock steers it, so it repeats exactly. */
  budget: { ms?: number; runs?: number };
  inputs: Input[];
  known: KnownFinding[];
  /** Absent: start the sweeps. `"skip"`: another slice is running them. */
  cursor?: Cursor | "skip";
  /** Report only what this other target does not do as well. */
  baseline?: Baseline;
}

/** What loading and probing a target showed. */
export interface TargetProfile {
  dialect: Dialect;
  /** True when the dialect was not declared but found by probing. */
  dialectDetected: boolean;
  tolerate: string[];
  /** Which of `parse`, `parseChunks`, `parseBytes` and `stringify` it has. */
  exports: string[];
  /** False for a native or built-in parser, which runs without coverage. */
  guided: boolean;
  /** True when it reports errors some other way than by throwing; `accepts-invalid` is then off. */
  neverRefuses: boolean;
  edgesTotal: number;
  /** Each instrumented file, with the number of its first edge and how many it has. */
  modules?: { file: string; base: number; size: number }[];
  /** A hash of the contents of all its source files; the same on every machine. */
  codeHash: string;
  /** The absolute paths of those files. */
  files: string[];
  /** Sentences for the user: a detected dialect, a hint on adapters, no guidance. */
  notes: string[];
  /** The code through which it is called, if it is not a target as it stands. */
  adapter?: { about: string; code: string; exports: string[] };
}

/** What a slice says while it runs. Counts are totals for the slice so far. */
export type SliceEvent =
  | { type: "profile"; profile: TargetProfile }
  | { type: "progress"; executions: number; edges: number }
  | { type: "report"; report: Report };

/** What a slice hands back, also when it was stopped early. */
export interface SliceResult {
  profile: TargetProfile;
  executions: number;
  /** The edges reached, as numbers that hold for one `codeHash`. */
  edges: number[];
  /** New inputs worth keeping. */
  inputs: Input[];
  /** Every report that was sent as an event. */
  reports: Report[];
  /** Failures by finding id, for known findings and new ones. */
  hits: Record<string, number>;
  /** Other faces of findings, by id. */
  samples: Record<string, Face[]>;
  /** The declared tolerations that were needed. */
  toleratedUsed: string[];
  cursor?: Cursor;
  /** What kept it from looking as hard as it should: a cap that was reached, or workers that kept dying. */
  warnings?: string[];
}
