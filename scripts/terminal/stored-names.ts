import { type Corpus, getTarget, listTargets } from "../../corpus";
import { UserError } from "../../targets/user-error";
import type { SharedFlags } from "./flags";
import { targetsFrom } from "./targets";

/** The stored names of the targets that the user named, however their paths were spelt; by default, all. */
export async function storedNames(
  corpus: Corpus,
  flags: SharedFlags & { target?: string[] },
): Promise<string[]> {
  if (!flags.target) return listTargets(corpus).map(({ name }) => name);
  const names = new Set<string>();
  for (const given of flags.target) {
    const name = getTarget(corpus, given) ? given : (await targetsFrom([given], flags))[0].name;
    if (!getTarget(corpus, name)) {
      throw new UserError(`The database has nothing on ${name}.`, "`jsonhound findings` lists its targets.");
    }
    names.add(name);
  }
  return [...names];
}
