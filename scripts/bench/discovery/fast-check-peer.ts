/** fast-check, given valid documents, damaged ones and strings of JSON's tokens. */
import fc from "fast-check";
import vm from "node:vm";
import { cutsFrom, Differential, type PeerInput } from "./differential";
import type { Trial } from "./trial";

/** A batch takes some 10 ms. One that is cut short by a busy machine costs only a false lead in the tracing. */
const RUNS_A_BATCH = 50;
const HANG_MS = 100;

const TOKENS = [...'{}[]:,"\\/ \t\n\r-+.eE019u', "true", "false", "null", '""', "\\u", "\\n", "\\ud800"];

const character = fc.oneof(
  fc.string({ unit: "binary-ascii", minLength: 1, maxLength: 1 }),
  fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
);
const token = fc.oneof(
  { arbitrary: fc.constantFrom(...TOKENS), weight: 3 },
  { arbitrary: character, weight: 1 },
);

// Its ASCII strings include `__proto__` and the like; the binary ones cover all of Unicode.
const valid = fc.oneof(fc.json(), fc.json({ stringUnit: "binary", maxDepth: 2 }));
const edit = fc.record({ at: fc.nat(), remove: fc.nat(2), insert: fc.option(token, { nil: "" }) });
const damaged = fc.tuple(valid, fc.array(edit, { minLength: 1, maxLength: 2 })).map(([document, edits]) =>
  edits.reduce((text, { at, remove, insert }) => {
    const offset = at % (text.length + 1);
    return text.slice(0, offset) + insert + text.slice(offset + remove);
  }, document),
);
const truncated = fc.tuple(valid, fc.nat()).map(([text, at]) => text.slice(0, at % (text.length + 1)));
const texts = fc.oneof(valid, damaged, damaged, truncated, fc.string({ unit: token }));

async function main(trial: Trial, log: string): Promise<void> {
  const differential = await Differential.open(trial, log);
  const inputs: fc.Arbitrary<PeerInput> = differential.streams
    ? fc
        .tuple(texts, fc.array(fc.nat(), { maxLength: 8 }))
        .map(([text, at]) => ({ text, cuts: cutsFrom(text, at) }))
    : texts.map((text) => ({ text }));
  let current: PeerInput = { text: "" };
  // The property always holds: shrinking each failure would spend the whole time on the shallowest bug.
  const property = fc.property(inputs, (input) => differential.run((current = input)));
  const context = vm.createContext({
    batch: (seed: number) => fc.assert(property, { seed, numRuns: RUNS_A_BATCH }),
  });
  for (let seed = trial.seed * 1_000_000; ; seed++) {
    try {
      vm.runInContext(`batch(${seed})`, context, { timeout: HANG_MS });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      differential.record(current, "hang");
    }
  }
}

void main(JSON.parse(process.argv[2]), process.argv[3]);
