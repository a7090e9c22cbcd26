import { type AST, parseRegExpLiteral } from "@eslint-community/regexpp";
import type { Random } from "./random";

const CANDIDATES = "a0Z9_ -.\t\n\u00e9\u2028!";
const MAX_REPEAT = 40;

function sampleClass(node: AST.CharacterClass | AST.CharacterSet, random: Random): string {
  const element =
    node.type === "CharacterClass" && !node.negate ? random.pick<AST.Node>(node.elements) : undefined;
  if (element?.type === "CharacterClassRange") {
    return String.fromCodePoint(random.pick([element.min.value, element.max.value]));
  }
  if (element) return sample(element, random);
  const matcher = new RegExp(node.raw, node.raw.includes("p{") ? "u" : "");
  return random.pick([...CANDIDATES].filter((character) => matcher.test(character))) ?? "";
}

function sample(node: AST.Node, random: Random): string {
  switch (node.type) {
    case "Pattern":
    case "Group":
    case "CapturingGroup":
      return sample(random.pick(node.alternatives), random);
    case "Alternative":
      return node.elements.map((element) => sample(element, random)).join("");
    case "Quantifier": {
      const count = Math.min(node.max, node.min + random.below(2), MAX_REPEAT);
      return Array.from({ length: count }, () => sample(node.element, random)).join("");
    }
    case "Character":
      return String.fromCodePoint(node.value);
    case "CharacterClass":
    case "CharacterSet":
      return sampleClass(node, random);
    default:
      return "";
  }
}

/** A few strings that a regular expression is looking for. Assertions and back-references are passed over. */
export function regexSamples(source: string, flags: string, random: Random): string[] {
  try {
    const { pattern } = parseRegExpLiteral(new RegExp(source, flags));
    return [...new Set(Array.from({ length: 8 }, () => sample(pattern, random)))];
  } catch {
    return [];
  }
}
