import fs from "node:fs";
import path from "node:path";
import { inputFromBytes } from "../../corpus/input";
import type { Input } from "../../corpus/records";
import { readDocument, systemReason } from "../../targets/parser/read-json-file";
import { UserError } from "../../targets/user-error";

/** A larger input would slow every slice that starts from it. */
const MAX_INPUT_BYTES = 1 << 20;
const MAX_FOLDER_BYTES = 1 << 30;

/** The names under which libFuzzer and Jazzer.js save an input that failed. */
const ARTIFACT = /^(crash|timeout|oom|leak|slow-unit)-/;

/** What a corpus folder holds. */
export interface CorpusFolder {
  inputs: Input[];
  /** The files that the other fuzzer saved as failing. They are among the inputs too. */
  artifacts: string[];
  /** The files past {@link MAX_INPUT_BYTES}, which are left out. */
  tooLarge: string[];
}

function* filesIn(folder: string): Generator<{ file: string; size: number }> {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    // Jazzer.js keeps its corpus in .cifuzz-corpus; other hidden files are some tool's.
    if (entry.name.startsWith(".") && entry.name !== ".cifuzz-corpus") continue;
    const file = path.join(folder, entry.name);
    // A link to a folder is not followed, since it may lead in a circle.
    if (entry.isDirectory()) yield* filesIn(file);
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile()) yield { file, size: stats.size };
  }
}

/** Reads a libFuzzer or Jazzer.js corpus: every file in and below a folder is one input, byte for byte. */
export function readCorpusFolder(folder: string): CorpusFolder {
  let files: { file: string; size: number }[];
  try {
    files = [...filesIn(folder)].sort((a, b) => (a.file < b.file ? -1 : 1));
  } catch (error) {
    throw new UserError(`Cannot read ${(error as NodeJS.ErrnoException).path}: ${systemReason(error)}.`);
  }
  const fitting = files.filter(({ size }) => size <= MAX_INPUT_BYTES);
  if (fitting.reduce((sum, { size }) => sum + size, 0) > MAX_FOLDER_BYTES) {
    throw new UserError(
      `${folder} holds over 1 GiB of inputs.`,
      "Reduce it first, with libFuzzer's -merge=1.",
    );
  }
  return {
    inputs: fitting.map(({ file }) => inputFromBytes(readDocument(file))),
    artifacts: fitting.map(({ file }) => file).filter((file) => ARTIFACT.test(path.basename(file))),
    tooLarge: files.filter(({ size }) => size > MAX_INPUT_BYTES).map(({ file }) => file),
  };
}
