/** The child process of one exported test: loads the target, runs every check on one input, and answers. */
import { readFileSync, writeSync } from "node:fs";
import type { Reproducer } from "../../../corpus/records";
import type { LoadedTarget } from "../../../targets/contract";
import { loadTarget } from "../../../targets/load";
import type { UserError } from "../../../targets/user-error";
import { entriesOf } from "../../checks/call";
import { casesOf, reproducerOf } from "../../checks/case";
import { resized, scaled } from "../../checks/growth";
import { verify } from "../../checks/verify";
import type { Verdict } from "../../worker/slice";
import { locateTarget } from "./locate-target";
import { type Answer, ANSWER_FD, died, LOADED, PROJECT_VARIABLE, type Request } from "./protocol";
import { watch } from "./watchdog";

const LOAD_LIMIT_MS = 30_000;
const DEFAULT_TIMEOUT_MS = 2000;
/** An input gets the time limit once more for each so many code units. */
const LENGTH_PER_TIMEOUT = 100_000;
/** Measuring growth takes many calls. */
const GROWTH_FACTOR = 10;
const MAX_PUMP = 32;
const MAX_PUMPED_LENGTH = 1 << 20;

// Taken now, since the target may replace them.
const { stringify } = JSON;
const kill = process.kill.bind(process);

function answer(message: Answer): never {
  writeSync(ANSWER_FD, `${stringify(message)}\n`);
  // No handler of the target's may keep the process alive.
  kill(process.pid, "SIGKILL");
  throw new Error("The process outlived SIGKILL.");
}

/** A parser that fails on everything would pass for any bug that shows as a refusal or a wrong value. */
async function readsAnything(target: LoadedTarget): Promise<boolean> {
  for (const text of ["1", "{}"]) {
    const { outcome, failure } = await verify(target, { input: { text } });
    if (outcome === "accepted" && failure?.check !== "wrong-value") return true;
  }
  return false;
}

/** A campaign sees growth in steps, at sizes where the time is still noise. Here the input is pumped until it shows. */
async function verifyGrowth(target: LoadedTarget, reproducer: Reproducer): Promise<Verdict> {
  const verdict = await verify(target, reproducer);
  const [subject] = casesOf(reproducer, entriesOf(target));
  if (verdict.failure || !subject.pattern) return verdict;
  for (let factor = 2; factor <= MAX_PUMP && subject.text.length * factor <= MAX_PUMPED_LENGTH; factor *= 2) {
    const larger = reproducerOf(resized(subject, scaled(subject.pattern, factor)));
    const pumped = await verify(target, { ...larger, check: "superlinear" });
    // Any other failure belongs to an input that is not the finding's.
    if (pumped.failure) return pumped.failure.check === "superlinear" ? pumped : verdict;
  }
  return verdict;
}

async function main({ directory, target: settings, reproducer }: Request): Promise<never> {
  watch(LOAD_LIMIT_MS, { broken: "It did not finish loading." });
  const spec = locateTarget(directory, settings);
  process.env[PROJECT_VARIABLE] = spec.root;
  const target = await loadTarget(spec);
  writeSync(ANSWER_FD, `${LOADED}\n`);

  process.on("beforeExit", () => answer(died("hang", "its promise never settles")));
  process.on("exit", (code) => answer(died("exit", `the process ended with exit code ${code}`)));
  process.on("uncaughtException", (error) => answer(died("exception", String(error).slice(0, 300))));
  process.abort = () => answer(died("exit", "it called process.abort()"));

  const { input, check } = reproducer;
  const length = "text" in input ? input.text.length : input.base64.length;
  const limitMs = Math.round(
    (spec.limits?.timeoutMs ?? DEFAULT_TIMEOUT_MS) *
      (1 + length / LENGTH_PER_TIMEOUT) *
      (check === "superlinear" ? GROWTH_FACTOR : 1),
  );
  watch(limitMs, died("hang", `no answer within ${limitMs} ms`));
  const verdict = await (check === "superlinear" ? verifyGrowth : verify)(target, reproducer);
  if (settings.neverRefuses && verdict.failure?.check === "accepts-invalid") delete verdict.failure;

  // Afterwards, because an earlier call could change the outcome.
  if (verdict.failure && ["rejects-valid", "wrong-value", "exception"].includes(verdict.failure.check)) {
    if (!(await readsAnything(await loadTarget(spec))))
      return answer({ broken: "It reads neither 1 nor {}." });
  }
  return answer({ verdict });
}

main(JSON.parse(readFileSync(0, "utf8")) as Request).catch((error: UserError) =>
  answer({ broken: `${error.message} ${error.remedy ?? ""}`.trim() }),
);
