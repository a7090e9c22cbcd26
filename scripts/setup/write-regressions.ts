/** Writes `targets/regressions/` again, from one seeded campaign on the reference parser and the examples. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { packageRoot } from "../../targets/package-root";

const OUT = path.join(packageRoot, "targets", "regressions");
const RUNS = "160000";

const data = fs.mkdtempSync(path.join(os.tmpdir(), "jsonhound-regressions-"));
const jsonhound = (...args: string[]): void => {
  const cli = path.join(packageRoot, "dist", "scripts", "cli.js");
  execFileSync(process.execPath, [cli, ...args, "--data", data], { cwd: packageRoot, stdio: "inherit" });
};

try {
  jsonhound("fuzz", "--runs", RUNS, "--seed", "1", "--workers", "1");
  // An example's file is a picture of one release. The reference parser's keeps its guards for good.
  for (const name of fs.readdirSync(OUT)) {
    if (name.endsWith(".test.js") && name !== "reference.test.js") fs.rmSync(path.join(OUT, name));
  }
  jsonhound("tests", "--linked", "--out", OUT);
} finally {
  fs.rmSync(data, { recursive: true, force: true });
}
