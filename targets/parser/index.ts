/**
 * A strict RFC 8259 parser whose errors say what is wrong, where, and how to put it right.
 * @packageDocumentation
 */
export {
  type Code,
  type CodeInfo,
  CODES,
  DIALECT_CODES,
  type Family,
  INTEROP_CODES,
  isCode,
  type Severity,
  type Wording,
} from "./codes";
export { decode, type Decoded, type Encoding } from "./decode";
export { diagnose, type DiagnoseOptions } from "./diagnose";
export type { Diagnostic } from "./diagnostic";
export { formatDiagnostic, type FormatOptions } from "./display/format";
export { applyEdits } from "./edits";
export type { Edit, Fix } from "./fault";
export { fix, type FixOptions, type FixResult } from "./fix";
export { DEFAULT_LIMITS, type Limits } from "./limits";
export type { DisplayOptions, Input, ReadOptions } from "./options";
export { parse, type ParseOptions } from "./parse";
export { type ErrorOptions, JsonParseError } from "./parse-error";
export type { Reviver } from "./revive";
export { type Token, tokenize, type TokenizeOptions, type TokenType } from "./tokenize";
export {
  parseTree,
  type PropertyNode,
  type Range,
  type StringNode,
  type TreeOptions,
  type ValueNode,
} from "./tree";
