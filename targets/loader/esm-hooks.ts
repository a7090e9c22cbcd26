/** Node's module hooks for targets. They run on a thread of their own, and leave all other modules alone. */
import { isBuiltin, type LoadHook, type ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import type { SourceModule } from "../contract";
import { compile } from "./compile";
import { GRAPH_PARAMETER, moduleUrl, type Announcement, type FileRead } from "./esm-protocol";
import { commonJsFacade } from "./facade";
import { isPath, locate } from "./locate";
import { formatOf, isTypeScript, readSource, rewrite, type GraphSettings } from "./source";

let port: MessagePort;
const graphs = new Map<string, GraphSettings>();
const importers = new Map<string, GraphSettings>();

function graphOf(url: string): GraphSettings | undefined {
  for (let next; (next = receiveMessageOnPort(port));) {
    const { settings, importer } = next.message as Announcement;
    graphs.set(String(settings.id), settings);
    if (importer) importers.set(importer, settings);
  }
  if (!url.startsWith("file:")) return undefined;
  return (
    graphs.get(new URL(url).searchParams.get(GRAPH_PARAMETER) ?? "") ?? importers.get(fileURLToPath(url))
  );
}

/** Receives the port to the main thread. */
export function initialize(data: MessagePort): void {
  port = data;
}

/** Marks all that a target's module imports as that target's. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const graph = graphOf(context.parentURL ?? "");
  if (!graph || isBuiltin(specifier)) return next(specifier, context);
  const importer = fileURLToPath(context.parentURL!);
  const found = (file: string) => ({ url: moduleUrl(file, graph.id), shortCircuit: true });
  if (graph.aliases && Object.hasOwn(graph.aliases, specifier)) return found(graph.aliases[specifier]);
  if (isTypeScript(importer) && isPath(specifier)) return found(locate(specifier, importer));
  try {
    const result = await next(specifier, context);
    return result.url.startsWith("file:") ? found(fileURLToPath(result.url)) : result;
  } catch {
    return found(locate(specifier, importer));
  }
};

/** Compiles and rewrites a target's ES modules, and sends its CommonJS back to the main thread's loader. */
export const load: LoadHook = (url, context, next) => {
  const graph = url.includes(`?${GRAPH_PARAMETER}=`) && graphOf(url);
  if (!graph) return next(url, context);
  const file = fileURLToPath(url);
  port.postMessage({ id: graph.id, file } satisfies FileRead);
  const module = asEsModule(file, readSource(file, graph));
  const source = module ? rewrite(module, graph) : commonJsFacade(file, graph);
  return { format: "module", source, shortCircuit: true };
};

function asEsModule(file: string, code: string): SourceModule | undefined {
  if (!isTypeScript(file))
    return formatOf(file, code) === "module" ? { file, code, format: "module" } : undefined;
  if (file.endsWith(".cts")) return undefined;
  const compiled = compile(file, code, "module");
  const assignsExports = /^\s*(module\.)?exports\b/m.test(compiled.code) && !/^export\b/m.test(compiled.code);
  return assignsExports ? undefined : compiled;
}
