import { hostname } from "node:os";
import type { WorkerInfo } from "../../corpus";
import { runSlice } from "../fuzz/run-slice";
import { WarmWorkers } from "../fuzz/warm-workers";
import type { Slice, SliceEvent, SliceResult } from "../model/slice";

/** A slice on its way to a pool. */
export interface Order {
  slice: Slice;
  /** The hash of the target's code as the coordinator knows it. */
  codeHash?: string;
  signal: AbortSignal;
  onEvent(event: SliceEvent): void;
}

/** A slice on its way back. */
export interface Outcome {
  worker: string;
  result: Omit<SliceResult, "profile">;
  /** True when it was stopped before its budget was spent. */
  cut: boolean;
}

/** Somewhere to run slices. */
export interface Pool {
  /** The workers that are there now. */
  workers(): WorkerInfo[];
  /** Whether a slice of this target could start now. */
  hasRoom(target: string): boolean;
  /** @throws LostSlice when it should be planned again, and UserError when the target is broken. */
  run(order: Order): Promise<Outcome>;
}

/** A slice that gave no result, through no fault of its target. */
export class LostSlice extends Error {
  override readonly name = "LostSlice";
}

/** This machine's processes. Replaying and pruning take a slot too, so that they do not crowd the slices. */
export class LocalPool implements Pool {
  readonly warm = new WarmWorkers();
  private busy = 0;
  private readonly info: WorkerInfo;

  constructor(slots: number, targets: string[]) {
    this.info = { name: hostname(), kind: "local", host: hostname(), pid: process.pid, slots, targets };
  }

  workers(): WorkerInfo[] {
    return this.info.slots > 0 ? [this.info] : [];
  }

  hasRoom(): boolean {
    return this.busy < this.info.slots;
  }

  /** Chores run here even when no slice does. */
  hasRoomForChore(): boolean {
    return this.busy < Math.max(1, this.info.slots);
  }

  async run({ slice, signal, onEvent }: Order): Promise<Outcome> {
    const result = await this.occupy(() => runSlice(slice, { signal, onEvent, warm: this.warm }));
    return { worker: this.info.name, result, cut: signal.aborted };
  }

  /** Holds a slot while `work` runs. */
  async occupy<T>(work: () => Promise<T>): Promise<T> {
    this.busy++;
    try {
      return await work();
    } finally {
      this.busy--;
    }
  }
}
