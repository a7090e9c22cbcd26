import { readFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import type { SourceModule } from "../contract";
import { manifestAbove } from "./manifest";

/** How one target's modules are found and prepared. Plain data, since the ESM hooks run on another thread. */
export interface GraphSettings {
  id: number;
  rewriter?: string;
  overrides?: Record<string, string>;
  aliases?: Record<string, string>;
}

/** True for a file that has to be compiled before it can run. */
export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}

/** A module's text, without the byte order mark or `#!` that would be an error after a rewriter's preamble. */
export function readSource(file: string, { overrides }: Pick<GraphSettings, "overrides"> = {}): string {
  const bytes = readFileSync(overrides?.[file] ?? file);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(encoding).decode(bytes).replace(/^#!/, "//");
}

/** The format of a JavaScript file: by its extension, its package's `type`, and last its syntax. */
export function formatOf(file: string, code: string): SourceModule["format"] {
  if (/\.(cjs|json|node)$/.test(file)) return "commonjs";
  if (file.endsWith(".mjs") || manifestAbove(file)?.fields.type === "module") return "module";
  if (!/\b(import|export)\b/.test(code)) return "commonjs";
  try {
    compileFunction(code);
    return "commonjs";
  } catch (error) {
    return /import|export|await/.test((error as Error).message) ? "module" : "commonjs";
  }
}

/** Passes a module through the target's rewriter, if it has one. */
export function rewrite(source: SourceModule, { rewriter }: GraphSettings): string {
  if (!rewriter) return source.code;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the path is known only at run time
  return (require(rewriter) as { rewrite(source: SourceModule): string }).rewrite(source);
}
