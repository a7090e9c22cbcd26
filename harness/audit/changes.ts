/** The small changes that can be planted in a piece of JavaScript. A new kind is one more row of `PLANTERS`. */
import { parse, type AnyNode, type Program } from "acorn";
import { fullAncestor } from "acorn-walk";

/** Replaces the code from `start` up to `end`, which is one whole expression or statement. */
export interface Change {
  kind: string;
  start: number;
  end: number;
  replacement: string;
  isStatement: boolean;
}

type Planter = (node: AnyNode, parent: AnyNode | undefined, code: string) => Omit<Change, "kind">[];

const COMPARISONS = ["===", "!==", "==", "!=", "<", "<=", ">", ">="];

function replacing(node: AnyNode, ...replacements: string[]): Omit<Change, "kind">[] {
  const isStatement = node.type.endsWith("Statement");
  return replacements.map((replacement) => ({ start: node.start, end: node.end, replacement, isStatement }));
}

const isText = (node: AnyNode): boolean =>
  node.type === "TemplateLiteral" ||
  (node.type === "Literal" && typeof node.value === "string") ||
  (node.type === "BinaryExpression" && node.operator === "+" && (isText(node.left) || isText(node.right)));

function swapping(operators: Record<string, string>): Planter {
  return (node, _parent, code) => {
    if (node.type !== "BinaryExpression" && node.type !== "LogicalExpression") return [];
    if (!Object.hasOwn(operators, node.operator) || isText(node)) return [];
    // Parentheses are nodes, so only the operator, space and comments lie between the operands.
    const [left, right] = [node.left, node.right].map((side) => code.slice(side.start, side.end));
    return replacing(node, `${left} ${operators[node.operator]} ${right}`);
  };
}

const PLANTERS: Record<string, Planter> = {
  "flipped comparison": swapping({
    ...{ "===": "!==", "!==": "===", "==": "!=", "!=": "==" },
    ...{ "<": ">=", "<=": ">", ">": "<=", ">=": "<" },
  }),
  "moved bound": swapping({ "<": "<=", "<=": "<", ">": ">=", ">=": ">" }),
  "swapped logic": swapping({ "&&": "||", "||": "&&" }),
  "swapped arithmetic": swapping({ "+": "-", "-": "+", "<<": ">>", ">>": "<<" }),
  "constant off by one": (node, parent) => {
    const isBound = parent?.type === "BinaryExpression" && COMPARISONS.includes(parent.operator);
    if (node.type !== "Literal" || typeof node.value !== "number") return [];
    return isBound || parent?.type === "SwitchCase" ? replacing(node, String(node.value + 1)) : [];
  },
  "dropped branch": (node, parent) => {
    const isChoice = parent?.type === "IfStatement" || parent?.type === "ConditionalExpression";
    if (isChoice && parent.test === node) return replacing(node, "false");
    // No value equals NaN, so the case is never taken.
    return parent?.type === "SwitchCase" && parent.test === node ? replacing(node, "NaN") : [];
  },
  "dropped statement": (node) => {
    if (node.type === "ThrowStatement") return replacing(node, ";");
    if (node.type !== "ExpressionStatement" || "directive" in node) return [];
    const { expression } = node;
    return expression.type === "CallExpression" && expression.callee.type === "Super"
      ? []
      : replacing(node, ";");
  },
};

function parseEither(code: string): Program {
  const options = { ecmaVersion: "latest", preserveParens: true } as const;
  try {
    return parse(code, { ...options, allowReturnOutsideFunction: true });
  } catch {
    return parse(code, { ...options, sourceType: "module" });
  }
}

/** The wording of an error is no part of any check, so a change there could never be caught. */
const buildsMessage = (node: AnyNode): boolean =>
  node.type === "ThrowStatement" || node.type === "TemplateLiteral";

/** Every change that can be made inside the functions of a module, in the order of the code. */
export function listChanges(code: string): Change[] {
  const changes: Change[] = [];
  fullAncestor(parseEither(code), (node, _state, path) => {
    const above = (path as AnyNode[]).slice(0, -1);
    if (!above.some(({ type }) => type.includes("Function")) || above.some(buildsMessage)) return;
    for (const [kind, plant] of Object.entries(PLANTERS)) {
      changes.push(...plant(node as AnyNode, above.at(-1), code).map((change) => ({ kind, ...change })));
    }
  });
  return changes.sort((a, b) => a.start - b.start || b.end - a.end);
}

/** The code with one change made. The space keeps it from joining a keyword in minified code, as in `case"x"`. */
export function applyChange(code: string, { start, end, replacement }: Change): string {
  return `${code.slice(0, start)} ${replacement} ${code.slice(end)}`;
}
