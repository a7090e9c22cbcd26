import { printable } from "../../corpus/input";

/** One line of CSV. A cell that a spreadsheet would take for a formula gets an apostrophe in front. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  const quote = (text: string): string => `"${text.replace(/^\s*[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  return `${cells.map((cell) => (typeof cell === "number" ? cell : quote(printable(cell ?? "")))).join(",")}\r\n`;
}
