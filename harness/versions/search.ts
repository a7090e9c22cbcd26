/** Whether a release has the bug; undefined for one that cannot be tested. */
export type Probe = (index: number) => Promise<boolean | undefined>;

/** Where a stretch of releases with the bug ends, on one side. */
export interface Edge {
  /** The outermost release that was seen to have it. */
  inside: number;
  /** The nearest release beyond that was seen not to; absent when there is none. */
  outside?: number;
}

/** The untried index strictly between two others that is nearest to `wanted`. */
function nearest(wanted: number, from: number, to: number, untestable: Set<number>): number | undefined {
  const low = Math.min(from, to) + 1;
  const between = Array.from({ length: Math.abs(to - from) - 1 }, (_, i) => low + i);
  return between
    .filter((i) => !untestable.has(i))
    .sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0];
}

/**
 * Finds the edge of the stretch around `start`, which has the bug, going up (1) or down (-1) among `count`
 * releases. Its strides double until one passes, so a bug that came and went twice is followed from the near end.
 */
export async function findEdge(start: number, step: 1 | -1, count: number, probe: Probe): Promise<Edge> {
  const untestable = new Set<number>();
  const edge: Edge = { inside: start };
  for (let stride = 1; ; stride *= 2) {
    const bound = edge.outside ?? (step > 0 ? count : -1);
    const wanted = edge.outside === undefined ? edge.inside + step * stride : (edge.inside + bound) / 2;
    const index = nearest(wanted, edge.inside, bound, untestable);
    if (index === undefined) return edge;
    const hasBug = await probe(index);
    if (hasBug === undefined) untestable.add(index);
    else edge[hasBug ? "inside" : "outside"] = index;
    // Past the count a longer stride changes nothing, and it must stay finite.
    stride = Math.min(stride, count);
  }
}
