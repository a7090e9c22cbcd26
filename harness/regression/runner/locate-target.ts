import path from "node:path";
import type { TargetSpec } from "../../../targets/contract";
import { isPath, locate } from "../../../targets/loader/locate";
import { findPackage, packageNameOf } from "../../../targets/loader/manifest";
import { UserError } from "../../../targets/user-error";
import type { TestTarget } from "./protocol";

const importerIn = (directory: string): string => path.join(directory, "package.json");

/** The folder that has the package: the one named, or for a release the project itself, if it has that one. */
function packageHome(directory: string, { module, from = ".", version }: TestTarget): string {
  const name = packageNameOf(module);
  const home = [path.resolve(directory, from), directory].find((folder) => {
    const manifest = findPackage(name, importerIn(folder));
    return manifest && (!version || manifest.fields.version === version);
  });
  if (home) return home;
  const wanted = version ? `${name}@${version}` : name;
  throw new UserError(`The package ${wanted} is not installed.`, `Run "npm install --save-dev ${wanted}".`);
}

/** Turns a test file's relative paths into a spec for this machine. */
export function locateTarget(directory: string, target: TestTarget): TargetSpec {
  const { name, module, adapter, numberAdapter, exportName, dialect, tolerate, limits } = target;
  const root = isPath(module) ? path.resolve(directory, target.from ?? ".") : packageHome(directory, target);
  let file: string;
  try {
    file = locate(module, importerIn(isPath(module) ? directory : root));
    // A package may share its name with a module of Node's.
    if (!path.isAbsolute(file)) file = locate(`${module}/`, importerIn(root));
  } catch {
    throw new UserError(
      `There is no module ${module}, seen from ${directory}.`,
      'If it has moved, correct "module" at the top of the test file.',
    );
  }
  return {
    ...{ name, module, root, file, exportName, dialect, tolerate, limits },
    ...(adapter && { file: path.resolve(directory, adapter), aliases: { [module]: file } }),
    numberAdapter: numberAdapter && path.resolve(directory, numberAdapter),
  };
}
