import { readFileSync, writeFileSync } from "node:fs";

/** Compares text with a committed file. With UPDATE_GOLDEN set it rewrites the file first. */
export function expectGolden(file: string, actual: string): void {
  if (process.env.UPDATE_GOLDEN) writeFileSync(file, actual);
  expect(actual).toBe(readFileSync(file, "utf8").replaceAll("\r\n", "\n"));
}
