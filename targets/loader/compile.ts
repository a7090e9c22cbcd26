import type { TransformFailure, TransformOptions } from "esbuild";
import type { SourceModule } from "../contract";
import { isTypeScript } from "./source";
import { classSemantics } from "./tsconfig";

/** A module awaits at its top level, so it and all that import it have to run as ES modules. */
export class TopLevelAwaitError extends Error {}

// The block lets a module declare its own `require` or `__dirname`, as ES modules often do.
const AS_COMMONJS: TransformOptions = {
  format: "cjs",
  banner: '"use strict"; const __importMeta = module.meta; {',
  footer: "}",
  define: { "import.meta": "__importMeta" },
};

let esbuild: typeof import("esbuild") | undefined;

/** Compiles TypeScript to either format, or an ES module to CommonJS. */
export function compile(file: string, code: string, format: SourceModule["format"]): SourceModule {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- plain JavaScript targets start without it
  esbuild ??= require("esbuild") as typeof import("esbuild");
  try {
    // No file name is given: for `.mjs` esbuild would take every import to be true CommonJS.
    const result = esbuild.transformSync(code, {
      loader: file.endsWith(".tsx") ? "tsx" : isTypeScript(file) ? "ts" : "js",
      platform: "node",
      target: `node${process.versions.node}`,
      charset: "utf8",
      sourcemap: "external",
      logLevel: "silent",
      ...(isTypeScript(file) && { tsconfigRaw: { compilerOptions: classSemantics(file) } }),
      ...(format === "commonjs" && AS_COMMONJS),
    });
    const map = JSON.stringify({ ...JSON.parse(result.map), sources: [file] });
    return { file, code: result.code, format, map };
  } catch (error) {
    const first = (error as TransformFailure).errors?.[0];
    if (!first) throw error;
    const place = first.location ? `${file}:${first.location.line}:${first.location.column + 1}` : file;
    const Failure = /^Top-level await/.test(first.text) ? TopLevelAwaitError : SyntaxError;
    throw new Failure(`${first.text} (${place})`);
  }
}

/** Ends the compiler's thread and process. It starts again by itself if a module is loaded later. */
export async function stopCompiler(): Promise<void> {
  await esbuild?.stop();
}
