import { type Dialect, INVALID } from "./dialect";
import { faultsOf } from "./faults";
import { isJson } from "./validity";

/** Kept from before any target runs, since a target may replace it. */
const nativeParse = JSON.parse;

/** A refusal by `JSON.parse` is slow, so after one this many texts get the quick test first. */
const WARY_READS = 64;
/** On a longer text the test would cost more than the refusal. */
const MAX_TESTED = 1000;
let wary = 0;

/** RFC 8259, as `JSON.parse` reads it. */
export const json: Dialect = {
  name: "JSON",
  read(text, likely) {
    if (text.length <= MAX_TESTED && (!likely || wary-- > 0) && !isJson(text)) {
      if (likely) wary = WARY_READS;
      return INVALID;
    }
    try {
      return nativeParse(text);
    } catch {
      wary = WARY_READS;
      return INVALID;
    }
  },
  faults: (subject) => faultsOf(subject),
  allows: () => false,
  hallmarks: [],
  cite: (section) => `RFC 8259, section ${section}`,
  *sweep() {},
  mutators: [],
  shapes: [],
};
