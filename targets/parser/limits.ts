/** Bounds on a document. `Infinity` lifts one. */
export interface Limits {
  /** How deep arrays and objects may nest. */
  maxDepth: number;
  /** The length of the input: UTF-16 code units of a string, or bytes. */
  maxSize: number;
  /** The length of one string or key as written between its quotes, in UTF-16 code units. */
  maxStringLength: number;
  /** The keys in one object, repeats included. */
  maxKeys: number;
  /** The values, keys, brackets, commas and colons in the document. */
  maxTokens: number;
}

/** Above real use, and below the sizes at which V8's own strings, arrays and objects give out. */
export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  maxDepth: 100_000,
  maxSize: 500_000_000,
  maxStringLength: 250_000_000,
  maxKeys: 5_000_000,
  maxTokens: 100_000_000,
});

/** No bounds at all. */
export const NO_LIMITS: Readonly<Limits> = Object.freeze({
  maxDepth: Infinity,
  maxSize: Infinity,
  maxStringLength: Infinity,
  maxKeys: Infinity,
  maxTokens: Infinity,
});
