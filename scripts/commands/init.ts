import type { Command } from "commander";
import fs from "node:fs";
import path from "node:path";
import { CONFIG_FILES } from "../../targets/config";
import { resolveTargets } from "../../targets/resolve";
import { UserError } from "../../targets/user-error";
import { nextCommand } from "../terminal/data";
import type { SharedFlags } from "../terminal/flags";
import { print, printJson, safe } from "../terminal/output";

const STARTER_FILE = "parser.ts";

const STARTER = `// A jsonhound target. Import your parser here, and call it in place of JSON.parse.

/** Returns the value, or a promise of it. Throws to refuse the text. */
export function parse(text: string): unknown {
  return JSON.parse(text);
}

// Each of these is optional.

// A streaming parser, given UTF-8 that is cut at any byte:
// export function parseChunks(chunks: Uint8Array[]): unknown {}

// A parser that decodes bytes for itself:
// export function parseBytes(bytes: Uint8Array): unknown {}

// Turns on the round-trip check:
// export function stringify(value: unknown): string {}

// What the parser means to accept ("json", "jsonc" or "json5"), and where else it differs on purpose:
// export const dialect = "jsonc";
// export const tolerate = ["duplicate-key"];
`;

/** Writes a file unless one is there, and says whether it did. */
function create(file: string, text: string): boolean {
  try {
    fs.writeFileSync(file, text, { flag: "wx" });
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") return false;
    throw new UserError(`Cannot write ${path.resolve(file)} (${code}).`, "Run this in a folder of your own.");
  }
}

async function init(names: string[], flags: SharedFlags): Promise<void> {
  const config = CONFIG_FILES.find((name) => fs.existsSync(name));
  if (config && names.length > 0) {
    throw new UserError(`There is a config already, ${config}.`, 'Add the target to its "targets".');
  }
  const created: string[] = [];
  const kept = config ? [config] : [];
  if (!config) {
    if (names.length === 0) (create(STARTER_FILE, STARTER) ? created : kept).push(STARTER_FILE);
    const options = { cwd: process.cwd(), cacheDir: path.resolve(flags.data, "cache") };
    const specs = await resolveTargets(names.length > 0 ? names : [`./${STARTER_FILE}`], options);
    const targets = specs.map(({ module }) => ({ module, tolerate: [] }));
    (create(CONFIG_FILES[0], `${JSON.stringify({ targets }, null, 2)}\n`) ? created : kept).push(
      CONFIG_FILES[0],
    );
  }
  if (flags.json) return printJson({ created, kept });
  for (const file of created) print(`Wrote ${file}`);
  for (const file of kept) print(`Kept ${file}, which was there already`);
  const edit = created.includes(STARTER_FILE) ? `call your parser in ${STARTER_FILE}, then run ` : "";
  print(`\nNext: ${edit}${safe(nextCommand(flags, "fuzz", "--time", "30"))}`);
}

/** Adds `init`. */
export function register(program: Command): void {
  program
    .command("init")
    .description(`Writes ${CONFIG_FILES[0]} and a starter target, ${STARTER_FILE}. Never overwrites a file.`)
    .argument("[target...]", "parsers that you have already, to list in place of the starter")
    .action(init);
}
