import type { LoadedTarget, LoadOptions, TargetModule, TargetSpec } from "./contract";
import { stopCompiler } from "./loader/compile";
import { ModuleGraph } from "./loader/graph";
import { describeLoadError } from "./loader/load-error";
import { exportLayers, pickParser } from "./loader/pick-parser";
import { checkDialect, checkTolerate } from "./settings";
import { UserError } from "./user-error";

async function run(graph: ModuleGraph, file: string, what: string): Promise<{ exports: unknown }> {
  try {
    return await graph.load(file);
  } catch (error) {
    const missing = /MODULE_NOT_FOUND/.test(String((error as NodeJS.ErrnoException | null)?.code));
    throw new UserError(
      `${what} failed to load: ${describeLoadError(error, graph.files())}`,
      missing ? "Install or build what it imports." : "Fix the module so that importing it succeeds.",
    );
  }
}

async function loadNumberAdapter(graph: ModuleGraph, file: string): Promise<TargetModule["toNumber"]> {
  const layers = exportLayers((await run(graph, file, `The number adapter ${file}`)).exports);
  const adapter = [...layers.map((layer) => layer.toNumber), ...layers].find((f) => typeof f === "function");
  if (adapter) return adapter as TargetModule["toNumber"];
  throw new UserError(
    `The number adapter ${file} exports no function.`,
    "Export toNumber(value), which returns a wrapper's decimal value, or undefined for any other object.",
  );
}

/**
 * Runs a target's module in this process and returns its parser. Every call makes new copies of all the
 * modules that the target loads, now or later, each passed through `options.rewriter`.
 *
 * @throws UserError when the module throws, exports no parser, or declares an unknown dialect or code.
 */
export async function loadTarget(spec: TargetSpec, options: LoadOptions = {}): Promise<LoadedTarget> {
  const graph = new ModuleGraph({
    rewriter: options.rewriter,
    overrides: spec.overrides,
    aliases: spec.aliases,
  });
  try {
    const parser = pickParser((await run(graph, spec.file, `Target ${spec.name}`)).exports, spec);
    const source = `the module of target ${spec.name}`;
    return {
      ...parser.functions,
      // In the same graph, so that `instanceof` sees the very classes that the parser uses.
      ...(spec.numberAdapter && { toNumber: await loadNumberAdapter(graph, spec.numberAdapter) }),
      dialect: spec.dialect ?? checkDialect(parser.dialect, source),
      tolerate: [...new Set([...checkTolerate(parser.tolerate, source), ...(spec.tolerate ?? [])])],
      native: parser.builtIn || graph.files().some((file) => file.endsWith(".node")),
      files: () => graph.files(),
    };
  } finally {
    await stopCompiler();
  }
}
