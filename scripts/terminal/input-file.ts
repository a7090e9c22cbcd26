import { createReadStream } from "node:fs";
import { inputFromBytes } from "../../corpus/input";
import type { Input } from "../../corpus/records";
import { decode } from "../../targets/parser/decode";
import { UserError } from "../../targets/user-error";

const MAX_MEGABYTES = 16;

/** One way to read a file as an input. */
export interface Reading {
  input: Input;
  /** How it was decoded, such as `UTF-16LE`; absent for the file's exact bytes. */
  as?: string;
}

/**
 * Reads a person's failing input; `-` is stdin. Its exact bytes come first, since they may be the point.
 * A byte order mark or another encoding may just as well be an editor's doing, so the decoded text follows.
 */
export async function readInputFile(file: string): Promise<Reading[]> {
  const bytes = await readBounded(file);
  const exact = inputFromBytes(bytes);
  const { text, encoding, bom, damage, cut } = decode(bytes);
  if (damage.length > 0 || cut || (encoding === "UTF-8" && !bom)) return [{ input: exact }];
  return [
    { input: exact },
    { input: { text }, as: encoding === "UTF-8" ? "UTF-8 without its byte order mark" : encoding },
  ];
}

async function readBounded(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      chunks.push(chunk as Buffer);
      size += (chunk as Buffer).length;
      if (size > MAX_MEGABYTES << 20) break;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "EISDIR")
      throw new UserError(
        `${file} is a folder.`,
        "Name the files in it, or take it in whole with `jsonhound import`.",
      );
    const cause = { ENOENT: "there is no such file", EACCES: "permission denied" }[code ?? ""] ?? message;
    throw new UserError(`Cannot read ${file}: ${cause}.`, "Check the path.");
  }
  if (size > MAX_MEGABYTES << 20) {
    throw new UserError(
      `${file} is over the limit of ${MAX_MEGABYTES} MB for one input.`,
      "Cut it down to a part that still fails.",
    );
  }
  return Buffer.concat(chunks);
}
