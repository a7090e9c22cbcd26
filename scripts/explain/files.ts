import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { DEFAULT_LIMITS } from "../../targets/parser";
import { systemReason } from "../../targets/parser/read-json-file";
import { UserError } from "../../targets/user-error";
import { safe } from "../terminal/output";
import { STDIN } from "./flags";

/** Reads a file, a pipe or standard input. It stops once past `maxSize`, which is enough for the parser to refuse. */
export async function readInput(file: string, maxSize: number = DEFAULT_LIMITS.maxSize): Promise<Buffer> {
  try {
    const stats = file === STDIN ? undefined : fs.statSync(file);
    // Zeroed memory that is never touched costs nothing, so a huge file is refused without being read.
    if (stats?.isFile()) return stats.size > maxSize ? Buffer.alloc(maxSize + 1) : fs.readFileSync(file);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (stats ? fs.createReadStream(file) : process.stdin) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > maxSize) break;
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw new UserError(`Cannot read ${safe(file)}: ${systemReason(error)}.`);
  }
}

/** Replaces a file in one step, so that a failure leaves it as it was. It keeps its mode, and links to it work. */
export function replaceFile(file: string, text: string): void {
  let draft: string | undefined;
  try {
    const real = fs.realpathSync(file);
    const stats = fs.statSync(real);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    fs.accessSync(real, fs.constants.W_OK);
    draft = path.join(path.dirname(real), `.jsonhound-${randomUUID()}`);
    fs.writeFileSync(draft, text, { mode: 0o600, flag: "wx", flush: true });
    if (process.getuid?.() === 0) fs.chownSync(draft, stats.uid, stats.gid);
    fs.chmodSync(draft, stats.mode);
    fs.renameSync(draft, real);
  } catch (error) {
    if (draft) fs.rmSync(draft, { force: true });
    throw new UserError(`Cannot write ${safe(file)}: ${systemReason(error)}.`, "The file is as it was.");
  }
}
