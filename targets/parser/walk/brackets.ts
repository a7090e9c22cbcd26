import type { Fault } from "../fault";
import { isLineBreak, matchAt } from "../scan/characters";
import { guess, replace } from "../scan/cursor";
import type { Container, Reader } from "./reader";
import { supplyValue } from "./separators";
import { onStray } from "./strays";

const KEY_AHEAD = /"[^"\\\r\n]{0,200}" {0,8}:/y;

/** Takes a closing bracket or brace. */
export function onCloser(reader: Reader, isBrace: boolean): void {
  const { cursor, top } = reader;
  const { at } = cursor;
  if (!top) return onStray(reader);
  const matches = top.isObject === isBrace;
  if (!matches && countSurplus(reader) > 0) {
    cursor.report("mismatched-bracket", at, ++cursor.at, false, guess(at, at + 1, ""), "surplus");
    reader.surplus = countSurplus(reader) - 1;
    return;
  }
  if (reader.comma >= 0 && !reader.excused) {
    const { comma } = reader;
    const variant = top.isObject ? "object" : undefined;
    cursor.report("trailing-comma", comma, comma + 1, true, replace(comma, comma + 1, ""), variant);
  }
  reader.comma = -1;
  supplyValue(reader, at);
  reader.excused = false;
  if (!matches && countSurplus(reader) < 0 && reader.stack.at(-2)?.isObject === isBrace) {
    closeUnclosed(reader, reader.previousEnd);
  } else if (!matches) {
    const fix = replace(at, at + 1, closerOf(top));
    blame(cursor.report("mismatched-bracket", at, at + 1, false, fix), top);
  }
  reader.close(++cursor.at);
}

/** Whether the item here shows that a closing bracket was left out: `[{"a":1, {` or `{"a":[1, "b":`. */
export function belongsToParent(reader: Reader, unit: number): boolean {
  const { top, stack, cursor } = reader;
  if (!top || stack.length < 2 || unit !== (top.isObject ? 0x7b : 0x22)) return false;
  if (top.isKey || stack[stack.length - 2].isObject === top.isObject) return false;
  return (
    (top.isObject || matchAt(KEY_AHEAD, cursor.text, cursor.at) !== undefined) && countSurplus(reader) < 0
  );
}

/** Closes the innermost container as if its bracket stood at `insertAt`. */
export function closeUnclosed(reader: Reader, insertAt: number): void {
  const { cursor, top } = reader;
  if (!top) return;
  const fix = guess(insertAt, insertAt, closerOf(top));
  blame(cursor.report("mismatched-bracket", cursor.at, cursor.at + 1, false, fix, "unclosed"), top);
  reader.surplus = countSurplus(reader) + 1;
  reader.close(insertAt);
  reader.state = "item";
}

/** The bracket that closes a container. */
export function closerOf(container: Container): string {
  return container.isObject ? "}" : "]";
}

function blame(fault: Fault, container: Container): void {
  fault.expected = `'${closerOf(container)}'`;
  fault.related = container.start;
}

function countSurplus(reader: Reader): number {
  return (reader.surplus ??= netClosers(reader.cursor.text, reader.cursor.at) - reader.stack.length);
}

/** How many more brackets close than open from `from` on, outside strings. It guides recovery, so it may be rough. */
function netClosers(text: string, from: number): number {
  let net = 0;
  let inString = false;
  for (let at = from; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (inString) {
      if (unit === 0x5c) at++;
      else if (unit === 0x22 || isLineBreak(unit)) inString = false;
    } else if (unit === 0x22) inString = true;
    else if (unit === 0x5d || unit === 0x7d) net++;
    else if (unit === 0x5b || unit === 0x7b) net--;
  }
  return net;
}
