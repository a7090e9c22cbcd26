import type { Severity } from "../codes";
import type { DisplayOptions } from "../options";
import { type Cell, cellsOf } from "./cells";
import type { Lines } from "./lines";
import { styled } from "./style";

/** The stretch of text that a frame points at. */
export interface Mark {
  offset: number;
  end: number;
  severity: Severity;
  /** A second place to point at, and what to call it. */
  related?: { offset: number; label: string };
}

interface Pointer {
  offset: number;
  end: number;
  symbol: string;
  style: Severity | "help";
  label: string;
}

/** The most terminal columns of one line that a frame shows, and how many of them precede a far-off caret. */
const WIDTH = 100;
const LEAD = 60;

/** Draws the lines around a mark, with carets under it. The cost does not grow with the length of a line. */
export function drawFrame(lines: Lines, mark: Mark, { contextLines = 2, color }: DisplayOptions): string {
  const { line } = lines.locate(mark.offset);
  const shown = new Map<number, Pointer[]>();
  for (let number = Math.max(1, line - contextLines); number <= line + contextLines; number++) {
    const span = lines.span(number);
    if (!span || (number > line && span.start === lines.text.length)) break;
    shown.set(number, []);
  }
  shown.set(line, [{ offset: mark.offset, end: mark.end, symbol: "^", style: mark.severity, label: "" }]);
  if (mark.related) {
    const { offset, label } = mark.related;
    const number = lines.locate(offset).line;
    const pointer: Pointer = { offset, end: offset + 1, symbol: "-", style: "help", label: ` ${label}` };
    shown.set(number, [...(shown.get(number) ?? []), pointer]);
  }

  const numbers = [...shown.keys()].sort((a, b) => a - b);
  const digits = String(numbers.at(-1)).length;
  const gutter = (label: string): string => styled(color, "dim", `${label.padStart(digits)} |`);
  const rows: string[] = [];
  numbers.forEach((number, index) => {
    if (index > 0 && number > numbers[index - 1] + 1)
      rows.push(styled(color, "dim", `${" ".repeat(digits + 3)}:`));
    const pointers = shown.get(number) ?? [];
    const span = lines.span(number) ?? { start: 0, end: 0 };
    const view = windowOf(lines.text, span, pointers[0]?.offset ?? span.start);
    const source = view.cells.map((cell) => cell.shown).join("");
    const arrow = number === line ? styled(color, mark.severity, ">") : " ";
    rows.push(`${arrow} ${gutter(String(number))}${source && " "}${source}`);
    for (const pointer of pointers) {
      if (pointer !== pointers[0] && pointer.offset < view.start) continue;
      const indent = widthOf(view.cells.filter((cell) => cell.end <= pointer.offset));
      const under = view.cells.filter(
        (cell, at) => cell.end > pointer.offset && startOf(view, at) < pointer.end,
      );
      const symbols = pointer.symbol.repeat(Math.max(1, widthOf(under))) + pointer.label;
      rows.push(`  ${gutter("")} ${" ".repeat(indent)}${styled(color, pointer.style, symbols)}`);
    }
  });
  return rows.join("\n");
}

interface View {
  start: number;
  cells: Cell[];
}

function startOf(view: View, index: number): number {
  return index > 0 ? view.cells[index - 1].end : view.start;
}

function widthOf(cells: Cell[]): number {
  return cells.reduce((sum, cell) => sum + cell.width, 0);
}

/** The part of a line around `focus` that fits, with an ellipsis for each side that was cut. */
function windowOf(text: string, line: { start: number; end: number }, focus: number): View {
  const from = Math.min(focus, Math.max(line.start, boundary(text, focus - 2 * WIDTH)));
  const all: View = {
    start: from,
    cells: cellsOf(text, from, Math.min(line.end, boundary(text, focus + 2 * WIDTH))),
  };
  const { cells } = all;
  let last = cells.filter((cell) => cell.end <= focus).length;
  let width = widthOf(cells.slice(0, last));
  let first = 0;
  if (widthOf(cells) > WIDTH) while (width > LEAD) width -= cells[first++].width;
  while (last < cells.length && width + cells[last].width <= WIDTH) width += cells[last++].width;
  const view: View = { start: startOf(all, first), cells: cells.slice(first, last) };
  if (startOf(all, last) < line.end) view.cells.push({ end: line.end, shown: "…", width: 1 });
  if (view.start > line.start) view.cells.unshift({ end: view.start, shown: "…", width: 1 });
  return view;
}

/** Moves an offset off the middle of a surrogate pair. */
function boundary(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset + 1 : offset;
}
