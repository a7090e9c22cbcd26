import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { type Corpus, type Report, openCorpus } from "..";

const folders: string[] = [];
const opened: Corpus[] = [];

afterAll(() => {
  for (const corpus of opened) corpus.close();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** An empty folder that goes when the test file ends. */
export function scratchFolder(): string {
  folders.push(realpathSync(mkdtempSync(path.join(tmpdir(), "jsonhound test "))));
  return folders[folders.length - 1];
}

export function scratchCorpus(folder = scratchFolder()): Corpus {
  opened.push(openCorpus(folder));
  return opened[opened.length - 1];
}

export function reportOf(id: string, more: Partial<Report> = {}): Report {
  return {
    ...{ id, target: "p", kind: "mismatch", check: "accepts-invalid", severity: "bug", code: "trailing-comma" },
    ...{ title: `Title of ${id}`, verdict: "The parser is wrong.", expected: "a refusal", observed: "[1]" },
    ...{ input: { text: "[1,]" }, cause: { key: `cause ${id}`, traits: [] }, ...more },
  };
}
