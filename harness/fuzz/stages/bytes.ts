/** The byte lane: libFuzzer, through Jazzer.js, on the same counters and the same seeds as the other stages. */
import { createRequire } from "node:module";
import { UserError } from "../../../targets/user-error";
import type * as Lane from "../jazzer/lane";
import type { StageMaker } from "./stage";

/** Jazzer.js is slow to load, so that waits until it is needed. */
export const byteLane = (): typeof Lane => createRequire(__filename)("../jazzer/lane") as typeof Lane;

/** libFuzzer is given seeds only as it starts, so it waits until this much of a slice has gathered some. */
const START_AT = 0.5;

export const bytes: StageMaker = (fuzzer) => {
  let turn: (() => Promise<void>) | undefined;
  let isMissing = false;
  return {
    share: () =>
      (!isMissing && (turn || fuzzer.meter.used() >= START_AT) && fuzzer.assignment.byteShare) || 0,
    async step() {
      try {
        await (turn ??= byteLane().inTurns(fuzzer))();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        isMissing = true;
        fuzzer.notify({ type: "note", text: `Only the grammar lane runs. ${error.message}` });
      }
      return true;
    },
  };
};
