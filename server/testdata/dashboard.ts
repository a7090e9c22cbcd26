import path from "node:path";
import { type ServerOptions, startDashboard } from "..";
import type { TargetSpec } from "../../harness";
import { resolveTargets } from "../../targets/resolve";
import { scratchCorpus } from "../../corpus/testdata/scratch";

export const QUIRKY: TargetSpec = {
  name: "quirky",
  module: "./quirky.cjs",
  root: __dirname,
  file: path.join(__dirname, "quirky.cjs"),
};

/** A dashboard on a free port, with an empty database, the fixture parser and the reference parser. */
export async function testDashboard(options: Partial<ServerOptions> = {}) {
  const corpus = scratchCorpus();
  const reference = await resolveTargets(["reference"], { cwd: __dirname, cacheDir: corpus.dataDir, config: false });
  const errors: unknown[] = [];
  const dashboard = await startDashboard({
    ...{ corpus, targets: [QUIRKY, ...reference], host: "127.0.0.1", port: 0, workers: 1, seed: 1 },
    onError: (error) => errors.push(error),
    ...options,
  });
  const { url } = dashboard;
  const call = async (route: string, init?: RequestInit) => {
    const response = await fetch(url + route, { redirect: "manual", ...init });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isJson = response.headers.get("Content-Type")?.includes("json");
    const text = bytes.toString();
    return { status: response.status, headers: response.headers, bytes, text, body: isJson && JSON.parse(text) };
  };
  return {
    url,
    corpus,
    campaigns: dashboard.campaigns,
    errors,
    call,
    post: (route: string, body: object = {}) =>
      call(route, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) }),
    close: () => dashboard.close(),
  };
}

export type TestDashboard = Awaited<ReturnType<typeof testDashboard>>;
