import { buildSync } from "esbuild";
import path from "node:path";
import { packageRoot } from "../../targets/package-root";
import { SIGNATURE } from "./test-file";
import { RUNNER_DIR } from "./test-target";

const built = (file: string): string => path.join(packageRoot, "dist", file);

/** The runner's entry as this installation has it. */
export const INSTALLED_RUNNER = built("harness/regression/runner/suite.js");

/** The loader looks for its hooks beside itself, under this very name. */
const PARTS = {
  "index.js": INSTALLED_RUNNER,
  "check.js": built("harness/regression/runner/check.js"),
  "esm-hooks.js": built("targets/loader/esm-hooks.js"),
};

const BANNER = `// ${SIGNATURE}; do not edit. It is code of jsonhound (MIT licence), and of the
// packages that its section comments name, under their own licences.
/* eslint-disable */`;

/** Jest takes every script under `__tests__` for a test, and fails one that holds none. */
const NO_TESTS = `if (typeof jest === "object" && require.main === module) {
  require("@jest/globals").test.skip("supports the tests above, and holds none", () => {});
} else {`;

function bundle(entry: string, external: boolean, underTests: boolean): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    absWorkingDir: packageRoot,
    alias: { esbuild: built("harness/regression/runner/compiler.js") },
    packages: external ? "external" : "bundle",
    banner: { js: underTests ? `${BANNER}\n${NO_TESTS}` : BANNER },
    footer: { js: underTests ? "}" : "" },
    bundle: true,
    platform: "node",
    target: "node20",
    write: false,
    logLevel: "silent",
  });
  // Section comments name each module by its path, which depends on where npm happened to put it.
  return outputFiles[0].text.replace(
    /^(\s*(?:\/\/ |"))[^\n"]*node_modules\/(?=[^\n"]+\.[cm]?js(?:"\(|$))/gm,
    "$1",
  );
}

/**
 * The runner's files, by path from the tests' folder: jsonhound's own loader and checks, needing nothing but Node.
 * `targets` maps the path of each copied target module to the original.
 */
export function bundleRunner(options: {
  targets: Map<string, string>;
  withCompiler: boolean;
  withSteps: boolean;
  underTests: boolean;
}): Map<string, string> {
  const parts = {
    ...PARTS,
    ...(options.withCompiler && { "sucrase.js": require.resolve("sucrase") }),
    ...(options.withSteps && { "steps.js": built("harness/regression/runner/steps.js") }),
  };
  const files = new Map([[`${RUNNER_DIR}/package.json`, '{ "type": "commonjs" }\n']]);
  for (const [name, entry] of Object.entries(parts)) {
    files.set(`${RUNNER_DIR}/${name}`, bundle(entry, false, options.underTests));
  }
  for (const [copy, original] of options.targets) files.set(copy, bundle(original, true, options.underTests));
  return files;
}
