import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compile } from "../../targets/loader/compile";
import { isTypeScript, readSource } from "../../targets/loader/source";
import { listChanges, type Change } from "./changes";

/** One module of a target, as JavaScript. */
export interface SourceFile {
  file: string;
  code: string;
}

/** A place in the code that a person wrote. */
export interface Place {
  /** Relative to the target's root. */
  file: string;
  line: number;
  column: number;
}

/** One bug that could be planted. */
export interface Mutant {
  source: SourceFile;
  change: Change;
  place: Place;
}

function shippedMap(file: string, code: string): TraceMap | undefined {
  const url = /\/\/# sourceMappingURL=(\S+)\s*$/.exec(code)?.[1];
  if (!url) return undefined;
  try {
    if (url.startsWith("data:")) {
      return new TraceMap(Buffer.from(url.split(",")[1], "base64").toString(), pathToFileURL(file).href);
    }
    const mapFile = path.resolve(path.dirname(file), url);
    return new TraceMap(readFileSync(mapFile, "utf8"), pathToFileURL(mapFile).href);
  } catch {
    return undefined;
  }
}

/** Every bug that could be planted in a file. Code that a compiler added, and so has no source, is left alone. */
export function listMutants(file: string, root: string): Mutant[] {
  const text = readSource(file);
  const compiled = isTypeScript(file) ? compile(file, text, "module") : undefined;
  const source = { file, code: compiled?.code ?? text };
  const map = compiled ? new TraceMap(compiled.map!) : shippedMap(file, text);
  const lineStarts = [
    0,
    ...[...source.code.matchAll(/\r\n?|[\n\u2028\u2029]/g)].map((m) => m.index + m[0].length),
  ];
  let line = 1;
  return listChanges(source.code).flatMap((change) => {
    while (lineStarts[line] <= change.start) line++;
    let place = { file, line, column: change.start - lineStarts[line - 1] };
    const original = map && originalPositionFor(map, place);
    if (original) {
      if (original.source === null) return [];
      const origin = original.source.startsWith("file:") ? fileURLToPath(original.source) : original.source;
      if (existsSync(origin)) place = { file: origin, line: original.line, column: original.column };
    }
    const relative = path.relative(root, place.file).split(path.sep).join("/");
    return [{ source, change, place: { file: relative, line: place.line, column: place.column + 1 } }];
  });
}

/** The mutants in an order that looks random, and is the same for one seed on every machine. */
export function shuffled(mutants: Mutant[], seed: number): Mutant[] {
  const rank = ({ place, change }: Mutant): string =>
    createHash("sha256")
      .update(JSON.stringify([seed, place, change.kind, change.replacement]))
      .digest("hex");
  const ranked = mutants.map((mutant) => ({ mutant, rank: rank(mutant) }));
  return ranked.sort((a, b) => (a.rank < b.rank ? -1 : 1)).map(({ mutant }) => mutant);
}
