import path from "node:path";
import { isFile, isPath } from "./loader/locate";
import { UserError } from "./user-error";

/** What a target's name says, before anything is looked up. */
export type TargetName = { exportName?: string } & (
  { type: "file"; path: string } | { type: "package"; name: string; subpath: string; version?: string }
);

const PACKAGE = /^((?:@\w[\w.-]*\/)?\w[\w.-]*)((?:\/[^@]+)?)(?:@(.+))?$/;

/** Takes `package[/subpath][@version][#export]` or `file[#export]` apart. */
export function parseTargetName(text: string, root: string): TargetName {
  const exists = (name: string): boolean => isFile(path.resolve(root, name));
  const [, module, exportName] = (!exists(text) && /^(.+)#([^#/\\]+)$/.exec(text)) || [text, text, undefined];
  const [, name, subpath, version] = PACKAGE.exec(module) ?? [];
  // A file that merely shares a package's name, such as a script called `json5`, does not hide the package.
  if (isPath(module) || (exists(module) && /[./]/.test(module)))
    return { type: "file", path: module, exportName };
  if (name) return { type: "package", name, subpath, version, exportName };
  throw new UserError(
    `Unknown target ${JSON.stringify(text)}: it is neither a file nor the name of a package.`,
    "Name a file (./src/parse.ts), a package (json5), an export (json5#parse) or a release (json5@2.2.3).",
  );
}
