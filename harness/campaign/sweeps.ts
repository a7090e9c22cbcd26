/** How far the finite stages have got on one state of a target, kept from night to night with its profile. */
import { createHash } from "node:crypto";
import { type Corpus, getTarget } from "../../corpus";
import type { TargetSpec } from "../../targets/contract";
import { STAGES } from "../fuzz/stages";
import type { Cursor, TargetProfile } from "../model/slice";
import { release } from "./release";

/** They start over after this long, since some of their findings rest on timing, and no hash covers a file that loads late. */
export const SWEEPS_LAST_MS = 7 * 24 * 3_600_000;

export interface Sweeps {
  /** A hash of all that their results depend on. */
  state: string;
  startedAt: number;
  cursor: Cursor;
  /** The tolerations that they needed, which a night that skips them must not call stale. */
  needed: string[];
}

export function storedSweeps(corpus: Corpus, target: string): Sweeps | undefined {
  return getTarget<TargetSpec, { sweeps?: Sweeps }>(corpus, target)?.profile?.sweeps;
}

/** What to go on from: `stored` if it is of this code under these rules, and else a new start. */
export function sweepsFor(spec: TargetSpec, profile: TargetProfile, stored?: Sweeps): Sweeps {
  const { codeHash, dialect, tolerate, exports, neverRefuses } = profile;
  const rules = [release, codeHash, dialect, tolerate, exports, neverRefuses, spec.exportName, spec.limits];
  const state = createHash("sha256").update(JSON.stringify(rules)).digest("hex").slice(0, 16);
  const holds = stored?.state === state && Date.now() - stored.startedAt < SWEEPS_LAST_MS;
  return holds ? stored : { state, startedAt: Date.now(), cursor: {}, needed: [] };
}

/** The part of a cursor that a later night can use. The opening stage is quick, and is run every night. */
export function lastingPart(cursor: Cursor): Cursor {
  return Object.fromEntries(Object.entries(cursor).filter(([name]) => name in STAGES && !STAGES[name].opens));
}
