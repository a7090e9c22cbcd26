import type { Dialect } from "../contract";

/** A published parser that jsonhound knows how to call. It is the user's own copy that gets fuzzed. */
export interface Example {
  package: string;
  /** The target module in this folder, for a package with no `parse` that returns a value or throws. */
  adapter?: string;
  /** For a package that needs no adapter: its dialect, and where it differs on purpose. */
  dialect?: Dialect;
  tolerate?: string[];
}

/** The examples. Each applies to its package's bare name and to its releases, never to `package#export`. */
export const EXAMPLES: readonly Example[] = [
  { package: "json5", dialect: "json5" },
  // By default it refuses `__proto__` and `constructor` as keys.
  { package: "json-bigint", dialect: "json", tolerate: ["dangerous-key"] },
  // It refuses a repeated key whose values differ.
  { package: "lossless-json", dialect: "json", tolerate: ["duplicate-key"] },
  { package: "jsonc-parser", adapter: "jsonc-parser" },
  { package: "@streamparser/json", adapter: "streamparser-json" },
  { package: "@humanwhocodes/momoa", adapter: "momoa" },
  { package: "clarinet", adapter: "clarinet" },
];
