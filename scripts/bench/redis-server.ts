import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";

/** A `redis-server` on loopback that keeps nothing on disk, for benchmarks and tests. */
export interface RedisServer {
  url: string;
  port: number;
  /** Kills it, with no warning to its clients. */
  kill(): Promise<void>;
}

/** Whether `redis-server` is installed. */
export function hasRedisServer(): boolean {
  return spawnSync("redis-server", ["--version"]).status === 0;
}

/** Starts one, on a free port unless `port` is given. */
export async function startRedisServer(port?: number, flags: string[] = []): Promise<RedisServer> {
  port ??= await freePort();
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--dir", tmpdir(), ...flags];
  const child = spawn("redis-server", args, { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit");
  let output = "";
  await new Promise<void>((resolve, reject) => {
    child.stdout.on("data", (chunk: Buffer) => (output += chunk).includes("Ready to accept") && resolve());
    exited.then(() => reject(new Error(`redis-server did not start:\n${output}`)), reject);
  });
  const kill = async (): Promise<void> => {
    child.kill("SIGKILL");
    await exited;
  };
  return { url: `redis://127.0.0.1:${port}`, port, kill };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
