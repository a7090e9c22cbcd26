import type { Edit } from "./fault";

/**
 * Applies edits whose offsets refer to `text` as it is. They may come in any order; insertions at one offset keep
 * theirs. The fixes of one text's faults never overlap, so any choice of them can be applied together.
 * @throws RangeError if two edits overlap.
 */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let at = 0;
  for (const edit of [...edits].sort((a, b) => a.offset - b.offset || a.end - b.end)) {
    if (edit.offset < at) throw new RangeError(`Two edits overlap at offset ${edit.offset}`);
    pieces.push(text.slice(at, edit.offset), edit.text);
    at = edit.end;
  }
  return pieces.join("") + text.slice(at);
}
