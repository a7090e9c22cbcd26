import type { Code } from "./codes";

/** Replaces the text from `offset` up to `end`. */
export interface Edit {
  offset: number;
  end: number;
  text: string;
}

/** Where in a document a fault lies. */
export type Place = "top" | "array" | "object" | "key";

/** One deviation, as the referee sees it: no message, line or frame, so that listing them is cheap. */
export interface Fault {
  code: Code;
  offset: number;
  end: number;
  /** The innermost container, or `key` inside an object's key. */
  place: Place;
  /** True when the JSON5 specification allows this very occurrence. */
  json5: boolean;
  /** The repair, where one is known. */
  fix?: { edits: Edit[]; guess: boolean };
}
