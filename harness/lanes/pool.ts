import type { Random } from "../grammar/random";
import { type Tree, treeOf } from "../grammar/tree";

/** Longer inputs are made afresh when they are wanted; keeping them would slow every mutation. */
export const MAX_KEPT_LENGTH = 1200;
const MAX_INPUTS = 6000;

interface Entry {
  text: string;
  tree?: Tree;
}

/** The inputs that reached something new, from which others are made. */
export class Pool {
  private readonly accepted: Entry[] = [{ text: '{"a":[0,"b"]}' }];
  private readonly others: Entry[] = [{ text: "[0," }];
  private readonly seen = new Set<string>();

  /** False if the text is there already, too long, or there is no room. */
  add(text: string, accepted: boolean): boolean {
    if (text.length > MAX_KEPT_LENGTH || this.seen.size >= MAX_INPUTS || this.seen.has(text)) return false;
    this.seen.add(text);
    (accepted ? this.accepted : this.others).push({ text });
    return true;
  }

  texts(): string[] {
    return [...this.seen];
  }

  /** Mostly an accepted input, and mostly a short one; now and then one of the newest, whatever its length. */
  pick(random: Random): Tree {
    const entries = random.oneIn(8) ? this.others : this.accepted;
    let entry = random.pick(entries);
    if (random.oneIn(16)) entry = entries[entries.length - 1 - random.below(Math.min(entries.length, 12))];
    for (let tries = 0; tries < 4 && entry.text.length > 12 + random.below(40); tries++)
      entry = random.pick(entries);
    return (entry.tree ??= treeOf(entry.text));
  }
}
