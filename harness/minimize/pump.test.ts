import { spell } from "../../corpus/input";
import { confirmSuperlinear } from "./pump";

/** A target whose time is a function of the length of its input, and that is cut off after two seconds. */
function costing(msFor) {
  const run = async (subject) => {
    const ms = msFor(subject.text.length);
    const cost = { steps: 1, ms: Math.min(ms, 2000), cutOff: ms > 2000 };
    if (cost.cutOff) return { subject, cost, failure: { check: "hang" } };
    const isShown = subject.extra === "superlinear" && ms > 60 && ms > 27 * msFor(subject.text.length / 8);
    return { subject, cost, ...(isShown && { failure: { check: "superlinear" }, evidence: { growth: {} } }) };
  };
  return { entries: ["parse"], run };
}

const pattern = [["a", 64_000]];
const checkOf = async (msFor) =>
  (await confirmSuperlinear(costing(msFor), { pattern, text: spell(pattern), entry: "parse" }, true))?.failure
    .check;

test.each([14, 30, 45, 70])(
  "a square that costs %d ms and then leaps is superlinear, and no hang",
  async (ms) => {
    const msFor = (length) => ms * (length / 16_000) ** 2 * (length > 26_000 ? 100 : length > 16_000 ? 6 : 1);
    expect(await checkOf(msFor)).toBe("superlinear");
  },
);

test("a cost that is high but linear is not", async () => {
  expect(await checkOf((length) => length / 200)).toBeUndefined();
});
