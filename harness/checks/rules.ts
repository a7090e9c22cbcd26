import type { Dialect, TargetModule } from "../../targets/contract";
import { DIALECT_CODES } from "../../targets/parser/codes";
import type { Fault } from "../../targets/parser/fault";
import { listFaults } from "../../targets/parser/faults";
import { type Case, STRAY_BYTE } from "./case";

/** What a target is held to. */
export interface Rules {
  dialect: Dialect;
  tolerate: ReadonlySet<string>;
  /** It reports errors some other way, so accepting an invalid input shows nothing. */
  neverRefuses?: boolean;
  /** It works on UTF-8 even in `parse`, so a raw lone surrogate is no fair input. */
  utf8Only?: boolean;
  toNumber?: TargetModule["toNumber"];
}

const STRICT = { max: 50 };
const JSONC = { max: 50, dialect: "jsonc" } as const;

/** Every way in which a case is not JSON, malformed UTF-8 included. */
export function faultsOf({ text, entry }: Pick<Case, "text" | "entry">, dialect: Dialect = "json"): Fault[] {
  const faults = listFaults(text, dialect === "jsonc" ? JSONC : STRICT);
  if (entry !== "parseBytes" || text.isWellFormed()) return faults;
  const offset = text.search(STRAY_BYTE);
  return [{ code: "invalid-encoding", offset, end: offset + 1, place: "top", json5: false }, ...faults];
}

/** True when the rules let a target accept this fault. */
export function isTolerated(fault: Fault, { dialect, tolerate }: Rules): boolean {
  return tolerate.has(fault.code) || (fault.json5 && DIALECT_CODES[dialect].includes(fault.code));
}
