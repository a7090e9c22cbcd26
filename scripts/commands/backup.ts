import type { Command } from "commander";
import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { DATABASE_NAME, backUp } from "../../corpus";
import { UserError } from "../../targets/user-error";
import { withExistingCorpus } from "../terminal/data";
import type { SharedFlags } from "../terminal/flags";
import { print, printJson, safe } from "../terminal/output";

export function register(program: Command): void {
  program
    .command("backup")
    .description(
      "Copies the database as it stands at one moment. Campaigns and the dashboard may keep running.",
    )
    .argument("[path]", "a new file, or a folder to put one in (default: backups/ in the data folder)")
    .action((destination: string | undefined, flags: SharedFlags) =>
      withExistingCorpus(flags, (corpus) => {
        const file = fileFor(destination ?? path.join(corpus.dataDir, "backups") + path.sep);
        if (existsSync(file))
          throw new UserError(`${file} exists already.`, "Name a new file; a backup overwrites nothing.");
        backUp(corpus.db, file);
        const bytes = statSync(file).size;
        if (flags.json) return printJson({ file, bytes });
        print(`Wrote ${safe(file)} (${Math.ceil(bytes / 1000).toLocaleString("en-US")} kB).`);
        print(`To restore it, copy it into an empty data folder as ${DATABASE_NAME}.`);
      }),
    );
}

function fileFor(destination: string): string {
  const folder =
    /[\\/]$/.test(destination) || (existsSync(destination) && statSync(destination).isDirectory());
  const name = `jsonhound-${new Date().toISOString().replace(/[:.]/g, "-")}.db`;
  return path.resolve(destination, folder ? name : "");
}
