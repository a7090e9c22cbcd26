import { visible } from "./visible";

/** One character as a reader sees it. */
export interface Cell {
  /** Its end in the text. */
  end: number;
  shown: string;
  /** The terminal columns that it takes. */
  width: number;
}

const TAB = "    ";
// A joiner or a tag character inside an emoji is part of the picture, and is safe to print.
const EMOJI = /^(?:\p{Emoji_Presentation}|\p{Emoji}\ufe0f)/u;

let segmenter: Intl.Segmenter | undefined;
let stringWidth: ((text: string) => number) | undefined;

/** Cuts the text from `start` to `end`, which holds no line break, into what a terminal shows. */
export function cellsOf(text: string, start: number, end: number): Cell[] {
  const piece = text.slice(start, end);
  if (/^[\x20-\x7e]*$/.test(piece)) {
    return Array.from(piece, (shown, index) => ({ end: start + index + 1, shown, width: 1 }));
  }
  const cells: Cell[] = [];
  let at = start;
  for (const { segment } of (segmenter ??= new Intl.Segmenter()).segment(piece)) {
    const whole = EMOJI.test(segment) || visible(segment) === segment;
    for (const part of whole ? [segment] : segment) {
      const shown = whole ? part : part === "\t" ? TAB : visible(part);
      cells.push({ end: (at += part.length), shown, width: widthOf(shown) });
    }
  }
  return cells;
}

function widthOf(shown: string): number {
  if (/^[\x20-\x7e]*$/.test(shown)) return shown.length;
  if (EMOJI.test(shown)) return 2;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a frame needs it, so parsing loads no package
  stringWidth ??= require("string-width") as (text: string) => number;
  const spacing = shown.replace(/[\p{Mn}\p{Me}\u1160-\u11ff]/gu, "");
  // The package counts every pictograph as wide, also those that terminals show as narrow text, such as ©.
  return /^\p{Emoji}$/u.test(spacing) ? 1 : stringWidth(spacing);
}
