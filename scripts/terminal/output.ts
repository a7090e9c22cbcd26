import { printable } from "../../corpus/input";

type Style = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";

const STYLES: Record<Style, [on: number, off: number]> = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
};

/** Writes a line of the command's result to stdout. Pass text from targets and inputs through {@link safe}. */
export function print(text = ""): void {
  process.stdout.write(`${text}\n`);
}

/** Writes a line of progress or advice to stderr. */
export function note(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Writes the one document of `--json`. Characters that could steer a terminal are written as escapes. */
export function printJson(value: unknown): void {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  print(
    JSON.stringify(value, null, 2).replace(
      /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g,
      escape,
    ),
  );
}

/** Hostile text as one line that cannot steer a terminal. */
export function safe(text: string): string {
  return printable(text);
}

/** Like {@link safe}, but line breaks stay. */
export function safeLines(text: string): string {
  return text.split(/\r?\n/).map(safe).join("\n");
}

/** Styles text if `stream` is a terminal that shows colour; `NO_COLOR` and `FORCE_COLOR` are respected. */
export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const { FORCE_COLOR, NO_COLOR } = process.env;
  const coloured = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && stream.hasColors());
  const [on, off] = STYLES[style];
  return coloured ? `\x1b[${on}m${text}\x1b[${off}m` : text;
}

/** `1 finding`, `1,200 findings`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A word as a POSIX shell needs it, for a command that the user will paste. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-][\w@%+=:,./#-]*$/.test(word) ? word : `'${safe(word).replaceAll("'", "'\\''")}'`;
}

/** When the reader of `… | head` or a closed terminal goes away, the command still finishes and saves its work. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE" || error.code === "EIO") return;
      process.exitCode = 2;
      if (stream === process.stdout) note(`error: Cannot write the output: ${error.message}`);
    });
  }
}
