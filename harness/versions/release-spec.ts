import path from "node:path";
import type { TargetSpec } from "../../targets/contract";
import { locate } from "../../targets/loader/locate";
import { findPackage } from "../../targets/loader/manifest";
import { installPackage } from "../../targets/package-cache";
import { resolveModule } from "../../targets/resolve-module";
import { parseTargetName } from "../../targets/target-name";
import { UserError } from "../../targets/user-error";

/** A target as one of a package's releases. */
export interface Lineage {
  package: string;
  /** The release that the target is today, if that can be told. */
  current?: string;
  /** Installs a release, scripts off, and returns the target with that in place. */
  specAt(version: string): Promise<TargetSpec>;
}

/**
 * The releases behind a target: those of the package that it names or, for an adapter file, of `adapted`.
 * Each keeps the target's name and settings, so that a bug has one id in all of them.
 */
export function lineageOf(
  spec: TargetSpec,
  options: { cwd: string; cacheDir: string; adapted?: string },
): Lineage {
  const { cwd, cacheDir, adapted } = options;
  const named = parseTargetName(spec.module, spec.root);
  if (named.type === "package" && !["reference", "JSON.parse"].includes(spec.module) && !adapted) {
    const suffix = named.exportName ? `#${named.exportName}` : "";
    return {
      package: named.name,
      current: spec.version,
      async specAt(version) {
        const module = `${named.name}${named.subpath}@${version}${suffix}`;
        const { root, file, aliases } = await resolveModule(module, { root: cwd, cacheDir });
        return { ...spec, module, root, file, aliases, version };
      },
    };
  }
  if (!adapted) {
    throw new UserError(
      `${spec.name} is not an npm package, so it has no releases.`,
      "If it is an adapter, name its package with --package. For commits, use `git bisect run jsonhound replay ID --bisect`.",
    );
  }
  const own = parseTargetName(adapted, path.join(cacheDir, "none"));
  if (own.type !== "package" || own.version || own.exportName) {
    throw new UserError(
      `${adapted} is not the name of a package.`,
      "Give --package what the adapter imports.",
    );
  }
  return {
    package: own.name,
    current: findPackage(own.name, spec.file)?.fields.version,
    async specAt(version) {
      const { root } = await installPackage(own.name, version, { cacheDir, cwd });
      try {
        return { ...spec, version, aliases: { [adapted]: locate(adapted, path.join(root, "package.json")) } };
      } catch {
        throw new UserError(`${own.name}@${version} has no module ${adapted}.`);
      }
    },
  };
}
