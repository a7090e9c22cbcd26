import stringWidth from "string-width";
import { paint } from "./output";

/** Lays rows out in columns under a heading. Cells must be safe already; numbers are set to the right. */
export function table(heading: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const numeric = heading.map((_, column) => rows.some((row) => typeof row[column] === "number"));
  const lines = [heading, ...rows].map((row) => row.map((cell) => cell.toLocaleString("en-US")));
  const widths = heading.map((_, column) =>
    lines.reduce((max, line) => Math.max(max, stringWidth(line[column])), 0),
  );
  const pad = (cell: string, column: number): string => {
    const gap = " ".repeat(widths[column] - stringWidth(cell));
    if (numeric[column]) return gap + cell;
    return column === heading.length - 1 ? cell : cell + gap;
  };
  const [head, ...body] = lines.map((line) => line.map(pad).join("  "));
  return [paint("dim", head), ...body].join("\n");
}
