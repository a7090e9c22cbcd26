const clarinet = require("clarinet-0.12.6");
const { put, asBuffer } = require("./values.cjs");
// Builds values from the events and validates nothing: only the parser's error event rejects.
function assemble(on) {
  const roots = [],
    stack = [{ v: roots }];
  const add = (v) => {
    const t = stack[stack.length - 1];
    if (Array.isArray(t.v)) t.v.push(v);
    else put(t.v, t.key, v);
  };
  const open = (v, key) => {
    add(v);
    stack.push({ v, key });
  };
  const close = () => {
    if (stack.length > 1) stack.pop();
  };
  on("value", add);
  on("key", (key) => {
    stack[stack.length - 1].key = key;
  });
  on("openobject", (key) => open({}, key));
  on("openarray", () => open([]));
  on("closeobject", close);
  on("closearray", close);
  on("error", (e) => {
    throw e;
  });
  return roots;
}
exports.parse = (text) => {
  const p = clarinet.parser(),
    roots = assemble((ev, f) => {
      p["on" + ev] = f;
    });
  p.write(text).close();
  return roots[0];
};
exports.parseChunks = (chunks) => {
  const s = clarinet.createStream(),
    roots = assemble((ev, f) => s.on(ev, f));
  for (const c of chunks) s.write(asBuffer(c));
  s.end();
  return roots[0];
};
