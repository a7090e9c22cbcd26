import type { Random } from "../grammar/random";
import { type Tree, treeOf } from "../grammar/tree";

/** Longer inputs are made afresh when they are wanted; keeping them would slow every mutation. */
export const MAX_KEPT_LENGTH = 1200;
const MAX_INPUTS = 6000;
const SHORT = 24;
const MAX_FRONTIER_LENGTH = 200;

interface Seed {
  text: string;
  /** It is indexed once, when it is first mutated. */
  tree?: Tree;
}

const shelf = (text: string): { all: Seed[]; short: Seed[] } => ({ all: [{ text }], short: [{ text }] });

/** The inputs that reached something new, from which others are made. */
export class Seeds {
  /** Those that were first to reach an edge, in the order in which they came. */
  readonly frontier: Seed[] = [];
  private readonly accepted = shelf('{"a":[0,"b"]}');
  private readonly others = shelf("[0,");
  private readonly seen = new Set<string>();
  private favoured: Tree[] = [];

  /** From now on half of all picks are of these texts. */
  favour(texts: string[] = []): void {
    this.favoured = texts.map((text) => treeOf(text));
  }

  /** False if the text is there already, too long, or there is no room. */
  add(text: string, accepted: boolean, hasNewEdge = false): boolean {
    if (text.length > MAX_KEPT_LENGTH || this.seen.size >= MAX_INPUTS || this.seen.has(text)) return false;
    this.seen.add(text);
    const { all, short } = accepted ? this.accepted : this.others;
    const seed = { text, tree: undefined };
    all.push(seed);
    if (text.length <= SHORT) short.push(seed);
    if (hasNewEdge && text.length <= MAX_FRONTIER_LENGTH) this.frontier.push(seed);
    return true;
  }

  texts(): string[] {
    return [...this.seen];
  }

  valid(): string[] {
    return this.accepted.all.map(({ text }) => text);
  }

  /** Mostly an accepted input, and a short one; now and then any, or one of the last to reach an edge. */
  pick(random: Random): Tree {
    if (this.favoured.length > 0 && random.oneIn(2)) return random.pick(this.favoured);
    const { frontier } = this;
    const roll = random.below(64);
    let seed: Seed;
    if (roll >= 58 && frontier.length > 0) {
      // An edge that was reached late is hard to reach, and so has had few tries. The last tenth gets about half.
      seed = frontier[frontier.length - 1 - Math.floor(frontier.length * (random.below(1000) / 1000) ** 3)];
    } else {
      const { all, short } = random.oneIn(8) ? this.others : this.accepted;
      const list = roll < 8 ? all : short;
      seed = random.pick(list);
      const other = roll > 1 ? random.pick(list) : seed;
      if (other.text.length < seed.text.length) seed = other;
    }
    return (seed.tree ??= treeOf(seed.text));
  }
}
