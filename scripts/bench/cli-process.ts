import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import path from "node:path";
import { packageRoot } from "../../targets/package-root";

/** The built command line's entry file. */
export const CLI = path.join(packageRoot, "dist", "scripts", "cli.js");

/** How a command ended. `code` is null when a signal killed it. */
export interface Ending {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** A running command, for benchmarks and tests. */
export interface CliProcess {
  child: ChildProcess;
  ended: Promise<Ending>;
  /** Resolves once its output, on either stream, matches; rejects if it ends first. */
  waitFor(pattern: RegExp): Promise<RegExpExecArray>;
}

/** Starts `jsonhound` with these arguments, free of the caller's own jsonhound settings. */
export function startCli(args: string[], cwd: string = packageRoot, env: NodeJS.ProcessEnv = {}): CliProcess {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(JSONHOUND_|FORCE_COLOR$)/.test(name));
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: "", stderr: "" };
  const watchers = new Set<() => void>();
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      output[name] += text;
      for (const watch of watchers) watch();
    });
  }
  const ended = new Promise<Ending>((resolve) => child.on("close", (code) => resolve({ code, ...output })));
  const waitFor = (pattern: RegExp): Promise<RegExpExecArray> =>
    new Promise((resolve, reject) => {
      const watch = (): void => {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (!match) return;
        watchers.delete(watch);
        resolve(match);
      };
      watchers.add(watch);
      watch();
      void ended.then(() => reject(new Error(`It ended without printing ${pattern}:\n${output.stderr}`)));
    });
  return { child, ended, waitFor };
}

/** Every live process, with its parent and its resident megabytes. */
export function listProcesses(): { pid: number; parent: number; megabytes: number }[] {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss=,stat="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , , state]) => !state.startsWith("Z"))
    .map(([pid, parent, rss]) => ({
      pid: Number(pid),
      parent: Number(parent),
      megabytes: Number(rss) / 1024,
    }));
}
