import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";

const KEPT_STDERR = 20_000;
const TICKS_A_SECOND = 100;

/** Runs a command to its end, or kills it after `ms`. Only the tail of its stderr is kept. */
export async function runChild(
  [command, ...args]: string[],
  options: { cwd?: string; ms?: number } = {},
): Promise<{ status: number | null; stdout: string; stderr: string }> {
  const child = spawn(command, args, { cwd: options.cwd, timeout: options.ms, killSignal: "SIGKILL" });
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
  child.stderr
    .setEncoding("utf8")
    .on("data", (text: string) => (stderr = (stderr + text).slice(-KEPT_STDERR)));
  const [status] = (await once(child, "close")) as [number | null];
  return { status, stdout, stderr };
}

/** The CPU time of every descendant of this process that has ended. Only Linux tells. */
export function childrenCpuSeconds(): number | undefined {
  if (!existsSync("/proc/self/stat")) return undefined;
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1)!.split(" ");
  return (Number(fields[13]) + Number(fields[14])) / TICKS_A_SECOND;
}
