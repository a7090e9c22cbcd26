import { isQuote, matchAt } from "../scan/characters";
import { stringValue } from "../scan/escapes";
import { isDangerousKey, scanBareKey } from "../scan/keys";
import { scanString } from "../scan/strings";
import { type Scalar, scanWord } from "../scan/words";
import { belongsToParent, closeUnclosed } from "./brackets";
import type { Container, Reader } from "./reader";
import { supplyColon, supplyComma } from "./separators";

const PLACEHOLDER = /\$\{[^{}"\r\n]{1,80}\}|\{\{ ?[\w.$][^{}":\r\n]{0,80}\}\}|\.\.\.(?![\w.])/y;

/** Takes a key, a value or an opening bracket. */
export function onItem(reader: Reader, unit: number): void {
  const { cursor } = reader;
  const start = cursor.at;
  if (reader.standIn) reader.standIn.text = ",";
  reader.standIn = undefined;
  const opens = unit === 0x5b || unit === 0x7b;
  if (reader.state === "separator") supplyComma(reader);
  else if (reader.state === "colon") supplyColon(reader);
  if (reader.comma >= 0 && belongsToParent(reader, unit)) closeUnclosed(reader, reader.comma);
  reader.comma = -1;
  if (!reader.top) reader.documentStart = start;
  const isKey = reader.state === "item" && reader.top?.isObject === true;
  if (!isKey && skipPlaceholder(reader, unit)) {
    reader.visitor?.scalar(null, start, cursor.at);
    reader.state = reader.top ? "separator" : "end";
  } else if (opens) reader.open(unit === 0x7b, isKey);
  else if (isKey && reader.top) readKey(reader, reader.top, isQuote(unit));
  else {
    let value: Scalar = null;
    if (!isQuote(unit)) value = scanWord(cursor, reader.visitor !== undefined);
    else if (readString(reader) && reader.visitor) value = stringValue(cursor, start);
    reader.visitor?.scalar(value, start, cursor.at);
    reader.state = reader.top ? "separator" : "end";
  }
  reader.excused = false;
}

/** Reads what a template or an example left in place of a value, such as `${PORT}`, as one mistake. */
function skipPlaceholder({ cursor }: Reader, unit: number): boolean {
  const { text, at } = cursor;
  const possible = unit === 0x24 || unit === 0x2e || (unit === 0x7b && text[at + 1] === "{");
  const placeholder = possible ? matchAt(PLACEHOLDER, text, at) : undefined;
  if (placeholder === undefined) return false;
  cursor.report("invalid-literal", at, (cursor.at += placeholder.length), false, undefined, "placeholder");
  return true;
}

function readString(reader: Reader): boolean {
  const { cursor, limits } = reader;
  const start = cursor.at;
  scanString(cursor);
  if (cursor.contentEnd - start - 1 > limits.maxStringLength) {
    reader.exceed("string-limit", limits.maxStringLength, start);
  }
  return !reader.stopped;
}

function readKey(reader: Reader, object: Container, quoted: boolean): void {
  const { cursor, visitor } = reader;
  const start = cursor.at;
  if (++object.keyCount > reader.limits.maxKeys)
    return reader.exceed("key-limit", reader.limits.maxKeys, start);
  cursor.place = "key";
  let name = "";
  if (!quoted) name = scanBareKey(cursor);
  else if (readString(reader) && (visitor || cursor.warnings)) name = stringValue(cursor, start);
  if (cursor.warnings && !cursor.cutShort && !reader.stopped) {
    const first = (object.keys ??= new Map()).get(name);
    if (first === undefined) object.keys.set(name, start);
    else cursor.report("duplicate-key", start, cursor.at, true).related = first;
    if (isDangerousKey(name)) cursor.report("dangerous-key", start, cursor.at, true);
  }
  cursor.place = "object";
  visitor?.key(name, start, cursor.at);
  reader.state = "colon";
}
