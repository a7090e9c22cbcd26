import { spell } from "../../corpus/input";
import { superlinear } from "./superlinear";

/** Reviews a long input on a parser that takes `msFor` its length, but next to nothing on a text that it has read before. */
function reviewCaching(msFor) {
  const pattern = [["a", 8000]];
  const subject = { pattern, text: spell(pattern), entry: "parse" };
  const cached = new Set([subject.text]);
  const review = superlinear.review({ subject });
  let step = review.next();
  while (!step.done) {
    const text = step.value.invoke({ parse: (given) => given });
    const ms = cached.has(text) ? 0.1 : msFor(text.length);
    cached.add(text);
    step = review.next({ cost: { steps: 1, ms, cutOff: false } });
  }
  return step.value;
}

test("a square is superlinear, though the parser caches its results", () => {
  expect(reviewCaching((length) => length ** 2 / 400_000)).toMatchObject({ manner: "ms" });
});

test.each([
  ["the smallest size three times", 1000, 2.5, 3],
  ["a middle size every time", 2000, 2, Infinity],
])("a square is superlinear, though noise spoils %s", (_, size, factor, times) => {
  let spoilt = 0;
  const noise = (length) => (Math.abs(length - size) < 100 && spoilt++ < times ? factor : 1);
  expect(reviewCaching((length) => (noise(length) * length ** 2) / 400_000)).toMatchObject({ manner: "ms" });
});

test("a line with one leap in it is not", () => {
  expect(reviewCaching((length) => length / (length > 3000 ? 50 : 200))).toBeUndefined();
});

test("a line is not", () => {
  expect(reviewCaching((length) => length / 50)).toBeUndefined();
});
