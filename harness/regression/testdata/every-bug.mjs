// One bug of each kind, each on an input of its own.
let previous;

function firstKey(value) {
  return value.missing.key;
}

const depthOf = (value) => (Array.isArray(value) ? 1 + depthOf(value[0]) : 0);

export function parse(text) {
  const earlier = previous;
  previous = text;
  if (text === "[1,]") return [1];
  if (text === "[") throw Object.assign(new SyntaxError("Unexpected end"), { offset: 99 });
  const value = JSON.parse(text);
  if (value === "exception") firstKey(value);
  if (value === "long") for (let turn = 0; turn < 5e7; turn++);
  if (value === "regex") /^(a+)+$/.test(`${"a".repeat(60)}!`);
  if (value === "pending") return new Promise(() => {});
  if (value === "exit") process.exit(0);
  if (value === "pollute") Object.prototype.polluted = true;
  if (value === "heap") for (const held = []; ; ) held.push(new Array(1e6).fill(0.5));
  if (value === "refuse") throw new SyntaxError("No");
  if (value === "second" && earlier === '"first"') return "first";
  if (value === "flood") console.log("x".repeat(5e6));
  if (typeof value === "string" && value.includes("*/")) return "";
  if (typeof value === "string" && value.startsWith("qq")) {
    let sum = 0;
    for (let i = 0; i < value.length; i++) for (let j = 0; j < i; j++) sum += value.charCodeAt(j);
    previous = sum;
  }
  depthOf(value);
  return value;
}

export function parseChunks(chunks) {
  return JSON.parse(chunks.map((chunk) => Buffer.from(chunk).toString()).join(""));
}

export function parseBytes(bytes) {
  return JSON.parse(Buffer.from(bytes).toString());
}

export function stringify(value) {
  return value === "print" ? '"other"' : JSON.stringify(value);
}
