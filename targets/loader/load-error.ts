import { inspect } from "node:util";

/** One bounded line on why a module did not load, with the place in its own files where one is known. */
export function describeLoadError(error: unknown, files: string[]): string {
  const { name, message, stack } = Object(error) as Partial<Error>;
  const text =
    typeof message === "string"
      ? `${name ?? "Error"}: ${message}`
      : inspect(error, { breakLength: Infinity });
  const line = text
    .split("\n", 1)[0]
    .slice(0, 400)
    .replace(/\p{Cc}/gu, " ");
  if (files.some((file) => line.includes(file))) return line;
  const frames = String(stack).replace(/%20/g, " ").split("\n");
  const file = frames.map((frame) => files.find((candidate) => frame.includes(candidate))).find(Boolean);
  return file ? `${line} (in ${file})` : line;
}
