import { type Input, NO_OPTIONS, type ReadOptions, settle } from "./options";
import { type ErrorOptions, refuseIfInvalid } from "./parse-error";
import type { Visitor } from "./walk/reader";
import type { Scalar } from "./scan/words";
import { findFaults, openSource } from "./source";

/** A stretch of the text, from `start` up to `end`. */
export interface Range {
  start: number;
  end: number;
}

/** A string, as a value or as a key. Its range includes the quotes. */
export type StringNode = Range & { type: "string"; value: string };

/** A key with its value. */
export type PropertyNode = Range & { type: "property"; key: StringNode; value: ValueNode };

/** A value and where it stands. An object lists its properties as written, repeats included. */
export type ValueNode =
  | (Range & { type: "object"; properties: PropertyNode[] })
  | (Range & { type: "array"; elements: ValueNode[] })
  | StringNode
  | (Range & { type: "number"; value: number })
  | (Range & { type: "boolean"; value: boolean })
  | (Range & { type: "null"; value: null });

/** The options of {@link parseTree}. */
export interface TreeOptions extends ReadOptions, ErrorOptions {
  /** Give the tree that recovery finds instead of throwing. A missing value is a `null` node of no width. */
  recover?: boolean;
}

/**
 * Parses a document into nodes with ranges.
 * @throws JsonParseError with the first error, unless `recover` is set.
 */
export function parseTree(input: Input, options: TreeOptions = NO_OPTIONS): ValueNode {
  const settings = settle(options);
  const source = openSource(input, settings);
  if (!options.recover) refuseIfInvalid(source, settings, options);
  const builder = new TreeBuilder();
  findFaults(source, { ...settings, allows: () => true }, { warnings: false, max: Infinity }, builder);
  return builder.finish(source.text.length);
}

class TreeBuilder implements Visitor {
  private root: ValueNode = { type: "null", value: null, start: 0, end: 0 };
  private readonly stack: ValueNode[] = [];
  private lastKey: StringNode = { type: "string", value: "", start: 0, end: 0 };

  open(type: "array" | "object", start: number): void {
    const node: ValueNode =
      type === "array"
        ? { type, elements: [], start, end: start }
        : { type, properties: [], start, end: start };
    this.add(node);
    this.stack.push(node);
  }

  close(end: number): void {
    const node = this.stack.pop();
    const parent = this.stack.at(-1);
    if (node) node.end = end;
    if (parent?.type === "object") parent.properties[parent.properties.length - 1].end = end;
  }

  key(value: string, start: number, end: number): void {
    this.lastKey = { type: "string", value, start, end };
  }

  scalar(value: Scalar, start: number, end: number): void {
    this.add({ type: value === null ? "null" : typeof value, value, start, end } as ValueNode);
  }

  /** The root, with anything that a limit left open closed at `end`. */
  finish(end: number): ValueNode {
    while (this.stack.length > 0) this.close(end);
    return this.root;
  }

  private add(node: ValueNode): void {
    const parent = this.stack.at(-1);
    const key = this.lastKey;
    if (parent?.type === "array") parent.elements.push(node);
    else if (parent?.type === "object") {
      parent.properties.push({ type: "property", key, value: node, start: key.start, end: node.end });
    } else this.root = node;
  }
}
