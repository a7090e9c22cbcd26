/**
 * Stands in for esbuild inside the exported runner, where that need not be installed. It takes the project's
 * esbuild, or else its TypeScript, or else the copy of sucrase that is written beside it for a project with neither.
 */
import type { TransformOptions } from "esbuild";
import { createRequire } from "node:module";
import path from "node:path";
import { compileFunction } from "node:vm";
import { PROJECT_VARIABLE } from "./protocol";

type Transform = (code: string, options: TransformOptions) => { code: string; map: string };

function find<Module>(name: string, folders: (string | undefined)[]): Module | undefined {
  for (const folder of folders) {
    try {
      if (folder) return createRequire(path.join(folder, "package.json"))(name) as Module;
    } catch {
      // It is not here; a later folder or compiler may do.
    }
  }
  return undefined;
}

/** Does what esbuild's options ask beyond compiling, and fails as it does on a top-level await in CommonJS. */
function likeEsbuild(compile: (code: string, options: TransformOptions) => string): Transform {
  return (source, options) => {
    let code = compile(source, options);
    if (options.format !== "cjs") return { code, map: "{}" };
    for (const [from, to] of Object.entries(options.define ?? {})) code = code.replaceAll(from, to);
    code = `${options.banner ?? ""}${code}\n${options.footer ?? ""}`;
    try {
      compileFunction(code);
    } catch (error) {
      if (!/\bawait\b/.test(code)) throw error;
      throw Object.assign(error as Error, { errors: [{ text: "Top-level await needs an ES module" }] });
    }
    return { code, map: "{}" };
  };
}

let esbuild: typeof import("esbuild") | undefined;
let compiler: Transform | undefined;

function chooseCompiler(): Transform {
  const folders = [process.env[PROJECT_VARIABLE], __dirname];
  esbuild = find("esbuild", folders);
  if (esbuild) return esbuild.transformSync;

  const ts = find<typeof import("typescript")>("typescript", folders);
  if (ts?.transpileModule) {
    return likeEsbuild((code, { format, loader }) => {
      const module = format === "cjs" ? ts.ModuleKind.CommonJS : ts.ModuleKind.ES2022;
      const compilerOptions = { module, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
      const fileName = `module.${loader}`;
      const { outputText, diagnostics } = ts.transpileModule(code, {
        compilerOptions,
        fileName,
        reportDiagnostics: true,
      });
      // The compiler guesses its way past a syntax error, and what it then emits is not the target.
      const fault = diagnostics?.find((diagnostic) => diagnostic.file);
      if (fault) throw new SyntaxError(ts.flattenDiagnosticMessageText(fault.messageText, " "));
      return outputText;
    });
  }

  const sucrase = find<typeof import("sucrase")>("./sucrase.js", [__dirname]);
  if (sucrase) {
    return likeEsbuild((code, { format, loader }) => {
      const transforms: import("sucrase").Transform[] = [];
      if (loader !== "js") transforms.push("typescript");
      if (format === "cjs") transforms.push("imports");
      return sucrase.transform(code, { transforms, disableESTransforms: true, preserveDynamicImport: true })
        .code;
    });
  }
  throw new Error(
    'It has to be compiled, and no compiler is installed. Run "npm install --save-dev esbuild".',
  );
}

/** As esbuild's. */
export const transformSync: Transform = (code, options) => (compiler ??= chooseCompiler())(code, options);

/** As esbuild's. */
export async function stop(): Promise<void> {
  await esbuild?.stop();
}
