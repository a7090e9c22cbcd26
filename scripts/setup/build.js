/** Builds `dist/` unless it is up to date. Plain JavaScript, since it runs before anything is compiled. */
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const root = path.resolve(__dirname, "..", "..");
const cli = path.join(root, "dist", "scripts", "cli.js");
const stamp = path.join(root, "dist", ".built");

function changedSince(time, file) {
  const stats = fs.statSync(file);
  if (stats.mtimeMs >= time) return true;
  const children = stats.isDirectory() ? fs.readdirSync(file) : [];
  return children.some((name) => name !== "node_modules" && changedSince(time, path.join(file, name)));
}

/** `npx jsonhound` in a checkout runs this every time, and even an idle `tsc` takes a second or two. */
function isUpToDate() {
  if (!fs.existsSync(stamp) || !fs.existsSync(cli)) return false;
  const { include } = JSON.parse(fs.readFileSync(path.join(root, "tsconfig.json"), "utf8"));
  const builtAt = Number(fs.readFileSync(stamp, "utf8"));
  return ![...include, "tsconfig.json"].some((name) => changedSince(builtAt, path.join(root, name)));
}

/** Returns false when the build failed, which it has reported. */
function build() {
  if (isUpToDate()) return true;
  const tsc = path.join(root, "node_modules", "typescript", "bin", "tsc");
  if (!fs.existsSync(tsc)) {
    // A production install over a finished build, as in a container, has nothing left to do.
    if (!fs.existsSync(cli)) console.error("Building needs TypeScript. Run `npm ci --include=dev`.");
    return fs.existsSync(cli);
  }
  const startedAt = Date.now();
  // The compiler reports on stdout, which belongs to whatever command is being prepared.
  if (spawnSync(process.execPath, [tsc, "--noCheck"], { cwd: root, stdio: [0, 2, 2] }).status !== 0)
    return false;
  fs.chmodSync(cli, 0o755);
  fs.writeFileSync(stamp, String(startedAt));
  return true;
}

module.exports = { build, root };

if (require.main === module && !build()) process.exitCode = 1;
