import { counts, listTouched, MAX_EDGES, touched } from "./probes";

/** How an execution ended. Coverage is kept apart for each, so an old path with a new outcome counts as new. */
export const Ending = { accepted: 0, refused: 11, failed: 22 } as const;
export type Ending = (typeof Ending)[keyof typeof Ending];

/** Hit counts fall in ten classes: 1, 2, 3, then by powers of two to 256, and beyond. */
function bucket(count: number): number {
  return count < 4 ? count - 1 : count < 256 ? 32 - Math.clz32(count) : 9;
}

/** The edges that the last execution reached. */
export function currentEdges(): number[] {
  const edges: number[] = [];
  for (let index = 0, length = listTouched(); index < length; index++) edges.push(touched[index]);
  return edges;
}

/** All that a target's executions have reached in this process. */
export class Coverage {
  /** The edges reached, in order of discovery. */
  readonly edges: number[] = [];
  private readonly seen = new Int32Array(MAX_EDGES);

  /** Adds the last execution. Returns 2 if it reached an edge that is new for its ending, 1 for a new hit count, else 0. */
  record(ending: Ending): number {
    const { seen } = this;
    let novelty = 0;
    for (let index = listTouched() - 1; index >= 0; index--) {
      const edge = touched[index];
      const bit = 1 << (ending + bucket(counts[edge]));
      const old = seen[edge];
      if ((old & bit) !== 0) continue;
      if (old === 0) this.edges.push(edge);
      seen[edge] = old | bit;
      novelty = ((old >>> ending) & 0x3ff) === 0 ? 2 : Math.max(novelty, 1);
    }
    return novelty;
  }
}
