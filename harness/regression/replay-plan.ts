import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { type Corpus, getFinding, getTarget, listFindings, matchFindingIds } from "../../corpus";
import { inputFromBytes } from "../../corpus/input";
import type { Input, Reproducer } from "../../corpus/records";
import { portable, type PortableFinding } from "../../corpus/transfer";
import { readConfig } from "../../targets/config";
import type { TargetSpec } from "../../targets/contract";
import { EXAMPLES } from "../../targets/examples";
import { readDocument } from "../../targets/parser/read-json-file";
import { type ResolveOptions, resolveTargets } from "../../targets/resolve";
import { parseTargetName } from "../../targets/target-name";
import { UserError } from "../../targets/user-error";
import type { ArchivedTarget } from "./archive";
import { fetchArchive, isUrl, readArchive } from "./read-archive";
import { currentSpec, remembered, settingsOf, withSettings } from "./stored-target";

/** One thing to replay. Finding its target is put off, so that a missing target can be told from a wrong id. */
export type ReplayItem = { target: string; spec(): Promise<TargetSpec> } & (
  { finding: PortableFinding } | { file: string; readings: Reproducer[] }
);

export interface PlanOptions extends ResolveOptions {
  corpus?: Corpus;
  /** Run against this target, whichever the findings name. */
  target?: string;
  /** The dashboard's token. */
  token?: string;
  /** The ways to read a file that holds a bare input, the likeliest last. Default: its exact bytes alone. */
  readInput?(file: string): Promise<{ input: Input }[]>;
}

/**
 * A finding from elsewhere must not choose what code runs here. It may name a target that this project already
 * has, an example, or one of the project's own files; any other package has to be named by the user.
 */
async function refuseStranger(name: string, { corpus, cwd, config }: PlanOptions): Promise<void> {
  if (name === "reference" || name === "JSON.parse" || (corpus && getTarget(corpus, name))) return;
  const entries = config === false ? [] : ((await readConfig(cwd, config))?.targets ?? []);
  if (entries.some((entry) => (entry.name ?? entry.module) === name)) return;
  const named = parseTargetName(name, cwd);
  if (named.type === "file") {
    const relative = path.relative(cwd, path.resolve(cwd, named.path));
    const foreign = relative.split(path.sep).some((part) => part === ".." || part === "node_modules");
    if (!foreign && !path.isAbsolute(relative)) return;
  } else if (EXAMPLES.some((example) => example.package === named.name) && !named.subpath) {
    if (/^[\w.+-]*$/.test(named.version ?? "") && !/\.(tgz|gz)$/.test(named.version ?? "")) return;
  }
  throw new UserError(
    `The finding names the target ${JSON.stringify(name)}, which is not one of this project's.`,
    "If you mean to run that code, or it has another name here, give it with --target.",
  );
}

/** Reads the database now, since a spec is asked for when that has been closed. */
function namedSpec(name: string, options: PlanOptions): () => Promise<TargetSpec> {
  const stored = remembered(options.corpus, name);
  return () =>
    resolveTargets([name], options).then(
      ([spec]) => spec,
      () => currentSpec(name, stored, options),
    );
}

function findingItem(finding: PortableFinding, options: PlanOptions, archived?: ArchivedTarget): ReplayItem {
  const { target } = finding;
  const local = remembered(options.corpus, target);
  const settings = settingsOf(archived ? { spec: archived } : local);
  if (!options.target) {
    return {
      finding,
      target,
      spec: () => currentSpec(target, { spec: { ...local.spec, ...settings } }, options),
    };
  }
  const named = namedSpec(options.target, options);
  // Ids derive from the name, so under the finding's own the bug is known again by its id.
  const spec = async (): Promise<TargetSpec> => ({
    ...withSettings(await named(), settings, options),
    name: target,
  });
  return { finding, target: options.target, spec };
}

function storedItem(id: string, options: PlanOptions & { corpus: Corpus }): ReplayItem {
  return findingItem(portable(options.corpus, getFinding(options.corpus, id)!), options);
}

const isLive = ({ status }: PortableFinding): boolean => status !== "ignored" && status !== "duplicate";

async function archiveItems(
  targets: ArchivedTarget[],
  source: string,
  options: PlanOptions,
): Promise<ReplayItem[]> {
  const total = targets.reduce((sum, { findings }) => sum + findings.length, 0);
  if (total === 0) throw new UserError(`${source} holds no finding.`, "`jsonhound import` takes its inputs.");
  const items: ReplayItem[] = [];
  for (const archived of targets.filter(({ findings }) => findings.length > 0)) {
    if (!options.target) await refuseStranger(archived.name, options);
    const findings = total === 1 ? archived.findings : archived.findings.filter(isLive);
    items.push(...findings.map((finding) => findingItem(finding, options, archived)));
  }
  return items;
}

async function fileItems(file: string, options: PlanOptions): Promise<ReplayItem[]> {
  const absolute = path.resolve(options.cwd, file);
  const archive = readArchive(absolute);
  if (archive) return archiveItems(archive, file, options);
  const config = options.config !== false && (await readConfig(options.cwd, options.config));
  const names = options.target
    ? [options.target]
    : config
      ? config.targets.map((t) => t.name ?? t.module)
      : [];
  if (names.length === 0) {
    throw new UserError(
      `${file} is an input, and names no target.`,
      "Say which parser gets it, with --target.",
    );
  }
  const read = (await options.readInput?.(absolute)) ?? [{ input: inputFromBytes(readDocument(absolute)) }];
  const readings = read.map(({ input }) => ({ input })).reverse();
  return names.map((target) => ({ file, readings, target, spec: namedSpec(target, options) }));
}

async function itemsOf(source: string, options: PlanOptions): Promise<ReplayItem[]> {
  if (isUrl(source)) return archiveItems(await fetchArchive(source, options.token), "That address", options);
  const { corpus } = options;
  const ids = corpus && source !== "" ? matchFindingIds(corpus, source) : [];
  const file = path.resolve(options.cwd, source);
  const isFile = source !== "" && existsSync(file) && !statSync(file).isDirectory();
  if (isFile && ids[0] !== source) return fileItems(source, options);
  if (corpus && ids.length === 1) return [storedItem(ids[0], { ...options, corpus })];
  if (ids.length > 1) {
    throw new UserError(
      `Several findings have an id that starts with ${source}: ${ids.join(", ")}.`,
      "Give more of it.",
    );
  }
  throw new UserError(
    `There is no file ${source}, and ${corpus ? `no finding of that id in ${corpus.dataDir}` : "no database of findings"}.`,
    "List findings with `jsonhound findings`, or name the data folder with --data DIR.",
  );
}

/**
 * Turns ids, dashboard addresses, finding files and input files into things to replay. With no source, it is every
 * stored finding that is neither ignored nor a duplicate, and `target` picks those of one target.
 */
export async function planReplay(sources: readonly string[], options: PlanOptions): Promise<ReplayItem[]> {
  const items: ReplayItem[] = [];
  for (const source of sources) items.push(...(await itemsOf(source, options)));
  if (sources.length > 0) return items;
  const { corpus, target: named } = options;
  if (!corpus) {
    throw new UserError(
      "There is no database of findings.",
      "Run `jsonhound fuzz` first, or name a finding's file or address.",
    );
  }
  const target = named && !getTarget(corpus, named) ? (await namedSpec(named, options)()).name : named;
  const findings = listFindings(corpus, { target }).filter(isLive);
  return findings.map(({ id }) => storedItem(id, { ...options, corpus, target: undefined }));
}
