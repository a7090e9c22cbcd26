import type { Fault } from "../fault";
import type { Limits } from "../limits";
import { isQuote, wordCharacterLength } from "../scan/characters";
import { Cursor, type ScanOptions } from "../scan/cursor";
import { skipTrivia } from "../scan/trivia";
import { onCloser } from "./brackets";
import { endOfInput } from "./end-of-input";
import { onItem } from "./items";
import { Reader, type Visitor } from "./reader";
import { onColon, onComma } from "./separators";
import { sniff } from "./sniff";
import { onStray } from "./strays";
import { reportTrailingData } from "./trailing-data";

/**
 * Reads a whole text, recovering from each fault so that the next is judged by itself. Time is linear, and the
 * call stack does not grow with the nesting. Only a limit, `max` or trailing data ends it early.
 */
export function walk(text: string, options: ScanOptions, limits: Limits, visitor?: Visitor): Fault[] {
  const cursor = new Cursor(text, options);
  if (!sniff(cursor)) run(new Reader(cursor, limits, visitor));
  return cursor.finish();
}

function run(reader: Reader): void {
  const { cursor } = reader;
  for (let tokens = 1; !reader.stopped; tokens++) {
    const unit = skipTrivia(cursor);
    if (unit < 0) return endOfInput(reader);
    if (reader.state === "end") return reportTrailingData(cursor, reader.documentStart, reader.previousEnd);
    if (tokens > reader.limits.maxTokens)
      return reader.exceed("token-limit", reader.limits.maxTokens, cursor.at);
    if (unit === 0x2c) onComma(reader);
    else if (unit === 0x3a) onColon(reader);
    else if (unit === 0x5d || unit === 0x7d) onCloser(reader, unit === 0x7d);
    else if (
      unit === 0x5b ||
      unit === 0x7b ||
      isQuote(unit) ||
      wordCharacterLength(cursor.text, cursor.at) > 0
    ) {
      onItem(reader, unit);
    } else onStray(reader);
    reader.previousEnd = cursor.at;
    // A pending comma may yet prove to be an earlier fault, and a cut token's fix is not complete.
    if (cursor.full && reader.comma < 0 && !reader.standIn && !cursor.cutShort) return;
  }
}
