import { CODE_TABLE } from "./code-table";

/** The name of one kind of fault. */
export type Code = keyof typeof CODE_TABLE;

/** The broad cause of a fault, for counting and for deciding whether a retry can help. */
export type Family = "syntax" | "truncation" | "encoding" | "content" | "limit";

/** An error makes a document invalid; a warning marks valid JSON that parsers read differently. */
export type Severity = "error" | "warning";

/** What a diagnostic says. `{found}`, `{character}`, `{expected}`, `{related}`, `{about}` and `{detail}` are filled in. */
export interface Wording {
  message: string;
  suggestion: string;
}

/** One row of the table of codes. */
export interface CodeInfo extends Wording {
  /** A noun phrase, such as "trailing comma". */
  title: string;
  /** What should have stood there, unless the fault knows better. */
  expected: string;
  family: Family;
  severity: Severity;
  /** The section of RFC 8259 that settles it. */
  section: string;
  /** Documents that have this fault and no other. Empty where only bytes or a limit can show it. */
  examples: string[];
  /** What the repair does, if there is one. */
  fix?: string;
  /** The narrowest dialect that tolerates it, where the JSON5 specification allows the occurrence. */
  dialect?: "jsonc" | "json5";
  /** True where RFC 8259 leaves the choice to the parser. */
  interop?: boolean;
  /** Sharper wording for causes that can be told apart. */
  variants?: Record<string, Partial<Wording> & { family?: Family }>;
}

/** Every code, by name. */
export const CODES: Record<Code, CodeInfo> = CODE_TABLE;

/** Every code's name, in the order of the table. */
export const CODE_NAMES = Object.keys(CODES) as readonly Code[];

/** Tells whether `name` is a code. */
export function isCode(name: string): name is Code {
  return Object.hasOwn(CODES, name);
}

/** The codes on which RFC 8259 lets parsers differ. */
export const INTEROP_CODES: readonly Code[] = CODE_NAMES.filter((code) => CODES[code].interop);

/** The codes that each dialect tolerates, and then only in a fault whose `json5` is true. */
export const DIALECT_CODES: Record<"json" | "jsonc" | "json5", readonly Code[]> = {
  json: [],
  jsonc: CODE_NAMES.filter((code) => CODES[code].dialect === "jsonc"),
  json5: CODE_NAMES.filter((code) => CODES[code].dialect !== undefined),
};
