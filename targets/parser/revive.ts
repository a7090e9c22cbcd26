import { defineMember } from "./fast/read-strict";

/** As for `JSON.parse`: called for each value, innermost first; returning undefined deletes it. */
export type Reviver = (this: Record<string, unknown>, key: string, value: unknown) => unknown;

interface Visit {
  holder: Record<string, unknown>;
  key: string;
  value: unknown;
  /** An object's keys; undefined for an array, whose keys are its indexes. */
  keys: string[] | undefined;
  size: number;
  next: number;
}

/** Runs a reviver over a value in the order of `JSON.parse`, without recursion. */
export function revive(root: unknown, reviver: Reviver): unknown {
  const stack = [visit({ "": root }, "")];
  for (;;) {
    const top = stack[stack.length - 1];
    if (top.next < top.size) {
      const index = top.next++;
      stack.push(visit(top.value as Record<string, unknown>, top.keys?.[index] ?? String(index)));
      continue;
    }
    stack.pop();
    const revived = reviver.call(top.holder, top.key, top.value);
    if (stack.length === 0) return revived;
    if (revived === undefined) Reflect.deleteProperty(top.holder, top.key);
    else defineMember(top.holder, top.key, revived);
  }
}

function visit(holder: Record<string, unknown>, key: string): Visit {
  const value = holder[key];
  const isObject = (typeof value === "object" && value !== null) || typeof value === "function";
  const keys = isObject && !Array.isArray(value) ? Object.keys(value) : undefined;
  return {
    holder,
    key,
    value,
    keys,
    size: Array.isArray(value) ? value.length : (keys?.length ?? 0),
    next: 0,
  };
}
