import type { AnyNode, Expression, Function as FunctionNode, Node, Program, Statement } from "acorn";
import { parse } from "acorn";
import { createHash } from "node:crypto";
import type { SourceModule } from "../../../targets/contract";
import type { ModuleMap } from "./module-map";
import {
  childrenOf,
  constantIn,
  indexedOperand,
  isPlainReference,
  isTrivial,
  nameOf,
  topLevelNames,
} from "./syntax";

const EQUALITY = new Set(["===", "!==", "==", "!=", "in"]);
const LOOKUPS = new Set(["has", "get", "includes", "indexOf", "startsWith", "endsWith", "equals", "test"]);
const ENGINE_ERRORS = new Set(["TypeError", "RangeError", "ReferenceError", "URIError"]);
const SPEND = "--__jhF[0]<0&&__jhX()";

interface Insertion {
  at: number;
  line: number;
  column: number;
  text: string;
  opens: boolean;
}

export interface Scope {
  owner: string;
  gate: number;
  /** Inside a `throw`, where strings are messages and no use as inputs. */
  throwing: boolean;
  /** True where code runs only just after its function's entry, which then announces its edges for it. */
  isEntered?: boolean;
}

/** Collects the text to insert into one module. The code is only added to, so its lines stay where they were. */
export class Instrumenter {
  readonly insertions: Insertion[] = [];
  readonly map: ModuleMap = { edges: [], constants: [], insertions: [] };

  /** The name of the global that holds this module's edge counts. */
  readonly counters: string;

  /** `registry` is the function of `probes.ts` that the module announces itself to. */
  constructor(
    readonly source: SourceModule,
    readonly registry = "register",
  ) {
    const hash = createHash("sha256").update(`${registry}\n${source.file}\n${source.code}`);
    this.counters = `__jhC${hash.digest("hex").slice(0, 10)}`;
  }

  protected wrap(node: Node, before: string, after: string): void {
    this.insertions.push({ at: node.start, ...node.loc!.start, text: before, opens: true });
    this.closers.push({ at: node.end, ...node.loc!.end, text: after, opens: false });
  }

  /** Closing texts in the order of their opening; they are applied in reverse. */
  readonly closers: Insertion[] = [];

  /** Inserts statements at the start of a body, after its directives. */
  lead(body: Node, statements: readonly Node[], skip: number, text: string): void {
    const directive = statements.findLast((statement) => "directive" in statement);
    const { line, column } = body.loc!.start;
    const place = directive
      ? { at: directive.end, ...directive.loc!.end }
      : { at: body.start + skip, line, column: column + skip };
    this.insertions.push({ ...place, text: `;${text};`, opens: true });
  }

  protected edge(node: Node, { owner, isEntered }: Scope, loop = false): string {
    const id = this.map.edges.push({ ...node.loc!.start, owner, ...(loop && { loop }) }) - 1;
    return `${this.counters}[${id}]++${isEntered ? "" : `||__jhT(__jhB+${id},1)`}`;
  }

  private branch(node: Expression, scope: Scope): void {
    this.wrap(node, `(${this.edge(node, scope)},`, ")");
  }

  private block(node: Statement, scope: Scope, loop = false, after = ""): void {
    const first = node.type === "BlockStatement" ? (node.body[0] ?? node) : node;
    this.wrap(node, `{${this.edge(first, scope, loop)};${loop ? `${SPEND};` : ""}`, `}${after}`);
  }

  protected compare(left: Node, right: Node): void {
    this.wrap(left, " __jhL((", "))");
    this.wrap(right, " __jhR((", `),${right.start})`);
  }

  private enter(node: FunctionNode, scope: Scope): Insertion {
    // An ES module's functions can be called, in an import cycle, before its first line has run.
    const probe = `${this.source.format === "module" ? "__jhB??__jhI()," : ""}${this.edge(node.body, scope)},${SPEND}`;
    if (node.body.type === "BlockStatement") this.lead(node.body, node.body.body, 1, probe);
    else this.wrap(node.body, `(${probe},`, ")");
    return this.insertions.at(-1)!;
  }

  visit(node: AnyNode, parent: AnyNode | undefined, scope: Scope): void {
    let entry: Insertion | undefined;
    switch (node.type) {
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        scope = { owner: nameOf(node, parent) ?? scope.owner, gate: this.map.edges.length, throwing: false };
        entry = this.enter(node, scope);
        // A generator or an async function may go on in a later execution than the one that entered it.
        scope.isEntered = !node.generator && !node.async;
        break;
      case "AssignmentPattern":
      case "PropertyDefinition":
        scope = { ...scope, isEntered: false };
        break;
      case "IfStatement":
        this.block(node.consequent, scope, false, node.alternate ? "" : `else{${this.edge(node, scope)}}`);
        if (node.alternate) this.block(node.alternate, scope);
        break;
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "WhileStatement":
      case "DoWhileStatement":
        this.block(node.body, scope, true);
        break;
      case "SwitchStatement":
        for (const { test } of node.cases)
          if (test && test.type !== "Literal") this.wrap(test, " __jhW((", "))");
        break;
      case "SwitchCase": {
        const first = node.consequent[0];
        if (first) this.wrap(first, `${this.edge(first, scope)};`, "");
        break;
      }
      case "CatchClause":
        this.lead(node.body, [], 1, this.edge(node.body.body[0] ?? node.body, scope));
        break;
      case "ConditionalExpression":
        this.branch(node.consequent, scope);
        this.branch(node.alternate, scope);
        break;
      case "LogicalExpression":
        this.branch(node.right, scope);
        break;
      case "BinaryExpression":
        if (!EQUALITY.has(node.operator) || isTrivial(node.left) || isTrivial(node.right)) break;
        this.compare(node.left, node.right);
        for (const side of [node.left, node.right]) {
          const indexed = indexedOperand(side);
          if (indexed) this.wrap(indexed, " __jhW(", ")");
        }
        break;
      case "ThrowStatement":
        scope = { ...scope, throwing: true };
        // What a bare name holds may be an accident that was caught and is thrown again.
        if (node.argument.type !== "Identifier") this.wrap(node.argument, " __jhO((", "))");
        break;
      case "NewExpression":
      case "CallExpression": {
        const { callee } = node;
        const [argument] = node.arguments;
        if (callee.type === "Identifier" && ENGINE_ERRORS.has(callee.name)) {
          if (parent?.type !== "NewExpression") this.wrap(node, " __jhO(", ")");
        } else if (node.type === "CallExpression" && callee.type === "MemberExpression" && argument) {
          const isLookup = callee.property.type === "Identifier" && LOOKUPS.has(callee.property.name);
          if (isLookup && isPlainReference(callee.object) && argument.type !== "SpreadElement") {
            if (!isTrivial(argument)) this.compare(callee.object, argument);
          }
        }
        break;
      }
    }
    const value = scope.throwing ? undefined : constantIn(node, parent);
    if (value !== undefined) this.map.constants.push({ gate: scope.gate, value });
    for (const child of childrenOf(node)) this.visit(child, node, scope);
    if (entry) entry.text = entry.text.replace(",1)", `,${this.map.edges.length - scope.gate})`);
  }
}

function preamble(program: Program, { source, registry, map, counters }: Instrumenter): string {
  const values = `[${topLevelNames(program).map((name) => `()=>${name}`)}]`;
  const register = `__jsonhound.${registry}(${JSON.stringify(source.file)},${map.edges.length},"${counters}",__jhM,${values})`;
  return source.format === "module"
    ? `var __jhB;function __jhI(){__jhB=${register}}__jhB??__jhI()`
    : `const __jhB=${register}`;
}

/**
 * Adds edge counters, a step budget and comparison hooks to a module; `probes.ts` is their other half.
 * Counters are inline typed-array increments, several times cheaper than a call into Jazzer.js for each.
 *
 * @throws SyntaxError when the code does not parse.
 */
export function instrument(source: SourceModule, instrumenter = new Instrumenter(source)): string {
  const isModule = source.format === "module";
  const program = parse(source.code, {
    ecmaVersion: "latest",
    sourceType: isModule ? "module" : "script",
    allowReturnOutsideFunction: true,
    locations: true,
  });
  instrumenter.visit(program, undefined, { owner: "(top level)", gate: -1, throwing: false });
  const { map, closers } = instrumenter;
  const openers = instrumenter.insertions.splice(0);
  instrumenter.lead(program, program.body, 0, preamble(program, instrumenter));
  // At one position, inner nodes close first, then outer nodes open first. The sort is stable.
  const insertions = [...closers.reverse(), ...instrumenter.insertions, ...openers].sort(
    (a, b) => a.at - b.at || Number(a.opens) - Number(b.opens),
  );

  let code = "";
  let from = 0;
  for (const { at, line, column, text } of insertions) {
    code += source.code.slice(from, at) + text;
    from = at;
    map.insertions.push([line, column, text.length]);
  }
  const json = JSON.stringify({ ...map, sourceMap: source.map });
  return `${code}${source.code.slice(from)}\n;function __jhM(){return ${JSON.stringify(json)}}\n`;
}
