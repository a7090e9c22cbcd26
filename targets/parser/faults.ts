import type { Fault } from "./fault";
import { NO_LIMITS } from "./limits";
import type { ScanOptions } from "./scan/cursor";
import { walk } from "./walk/walk";

const DEFAULTS: ScanOptions = {};

/**
 * Lists every independent way in which a text departs from RFC 8259, in order of offset. It lists no error
 * exactly when `JSON.parse` accepts the text, and every fault has `json5` set exactly when the text is JSON5.
 * It applies no limits, builds no messages, never throws, and takes linear time.
 */
export function listFaults(text: string, options: ScanOptions = DEFAULTS): Fault[] {
  return walk(text, options, NO_LIMITS);
}
