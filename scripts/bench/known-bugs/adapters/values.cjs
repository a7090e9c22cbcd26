// Shared by the adapters. No recursion here, so a stack overflow is always the subject's own.
const put = (o, k, value) =>
  Object.defineProperty(o, k, { value, writable: true, enumerable: true, configurable: true });

// Applies f to the root and to every own value, in place; keys and prototypes are left alone.
function mapValues(root, f) {
  const box = [root],
    todo = [box];
  while (todo.length) {
    const o = todo.pop();
    for (const k of Object.keys(o)) {
      const old = o[k],
        v = f(old);
      if (v !== old) put(o, k, v);
      if (v !== null && typeof v === "object") todo.push(v);
    }
  }
  return box[0];
}

// Exact prototype test: instanceof would also match an object whose prototype was set to a wrapper.
const isExactly = (v, proto) => v !== null && typeof v === "object" && Object.getPrototypeOf(v) === proto;
const asBuffer = (c) => Buffer.from(c.buffer, c.byteOffset, c.byteLength);
module.exports = { put, mapValues, isExactly, asBuffer };
