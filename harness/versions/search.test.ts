import fc from "fast-check";
import { findEdge } from "./search";

test("both edges are found, whichever releases cannot be tested", async () => {
  const history = fc.tuple(
    fc.nat(30),
    fc.nat(10),
    fc.nat(10),
    fc.nat(30),
    fc.uniqueArray(fc.nat(80), { maxLength: 40 }),
  );
  await fc.assert(
    fc.asyncProperty(history, async ([before, below, above, after, broken]) => {
      const start = before + below;
      const has = (i: number) =>
        i !== start && broken.includes(i) ? undefined : i >= before && i <= start + above;
      const all = Array.from({ length: start + above + 1 + after }, (_, i) => i);
      const [bad, good] = [true, false].map((wanted) => all.filter((i) => has(i) === wanted));
      const probe = async (i: number) => has(i);
      expect(await findEdge(start, 1, all.length, probe)).toEqual({
        inside: bad.at(-1),
        outside: good.find((i) => i > start),
      });
      expect(await findEdge(start, -1, all.length, probe)).toEqual({
        inside: bad[0],
        outside: good.findLast((i) => i < start),
      });
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a thousand releases take about twenty trials", async () => {
  const probe = jest.fn(async (i: number) => i <= 700);
  expect(await findEdge(0, 1, 1000, probe)).toEqual({ inside: 700, outside: 701 });
  expect(probe.mock.calls.length).toBeLessThanOrEqual(20);
});
