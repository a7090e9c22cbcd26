const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|(?! )\p{Zs}/gu;

const NAMES = new Map([
  [0x00, "null character"],
  [0x08, "backspace"],
  [0x09, "tab"],
  [0x0a, "line break"],
  [0x0b, "vertical tab"],
  [0x0c, "form feed"],
  [0x0d, "carriage return"],
  [0x1b, "escape character"],
  [0xa0, "no-break space"],
  [0x200b, "zero-width space"],
  [0x2028, "line separator"],
  [0x2029, "paragraph separator"],
  [0x2060, "word joiner"],
  [0x3000, "ideographic space"],
  [0xfeff, "byte order mark"],
]);

function pointName(point: number): string {
  return `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Text in which every character that is invisible, or could steer a terminal, is spelled like `<U+200B>`. */
export function visible(text: string): string {
  return text.replace(UNSEEN, (character) => `<${pointName(character.codePointAt(0) ?? 0)}>`);
}

/** Names one character for a message: `'@'`, `'−' (U+2212)`, `U+00A0 (no-break space)`. */
export function nameCharacter(point: number): string {
  const character = String.fromCodePoint(point);
  if (NAMES.has(point)) return `${pointName(point)} (${NAMES.get(point)})`;
  if (visible(character) !== character) return pointName(point);
  return point < 0x80 ? `'${character}'` : `'${character}' (${pointName(point)})`;
}

/** At most `length` code units of a text, with an ellipsis if it is longer. It splits no surrogate pair. */
export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;
}
