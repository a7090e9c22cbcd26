import { type Cursor, DONE } from "../../model/slice";
import type { Fuzzer } from "../fuzzer";

/** One way of making inputs. */
export interface Stage {
  /** Its share of the time, as things stand. It gets a turn whenever it has had less. */
  share(): number;
  /** Gives the fuzzer its next inputs. False if it has none for now. */
  step(): Promise<boolean>;
}

/**
 * Starts a stage: an endless one once a process, and a finite one in each slice. A finite one keeps its place in
 * `cursor[name]`, and does nothing if that is `DONE`.
 */
export type StageMaker = (fuzzer: Fuzzer, cursor: Cursor, name: string) => Stage;

export const BATCH = 256;
const BATCH_CHARACTERS = 30_000;

/** Takes texts up to a batch's worth of them, or of characters. */
export function take(texts: Iterator<string>): string[] {
  const batch: string[] = [];
  for (let characters = 0; batch.length < BATCH && characters < BATCH_CHARACTERS;) {
    const next = texts.next();
    if (next.done) break;
    batch.push(next.value);
    characters += next.value.length;
  }
  return batch;
}

/** A stage that tries each of a fixed list of texts once a campaign, across its slices. */
export function sweep(list: (fuzzer: Fuzzer) => Iterator<string>, share: number): StageMaker {
  return (fuzzer, cursor, name) => {
    const texts = list(fuzzer);
    for (let skipped = 0; skipped < cursor[name]; skipped++) texts.next();
    return {
      share: () => (cursor[name] === DONE ? 0 : share),
      async step() {
        const batch = take(texts);
        await fuzzer.runThoroughly(batch);
        // A process that will soon run out of memory cannot leave failures for later.
        if (fuzzer.leaks) await fuzzer.investigator.work(true);
        cursor[name] = batch.length > 0 ? cursor[name] + batch.length : DONE;
        return true;
      },
    };
  };
}
