// A correct recursive-descent parser, written the way that many are. Tests plant bugs in copies of it.
const MAX_DEPTH = 200;
const ESCAPES = { '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
let text, at, depth;

function fail(what) {
  const error = new SyntaxError(`Expected ${what}`);
  error.position = at;
  throw error;
}

function skipSpace() {
  for (let c = text[at]; c === " " || c === "\n" || c === "\t" || c === "\r"; c = text[at]) at++;
}

function skipDigits() {
  const start = at;
  while (text[at] >= "0" && text[at] <= "9") at++;
  if (at === start) fail("a digit");
}

function readNumber() {
  const start = at;
  if (text[at] === "-") at++;
  if (text[at] === "0") at++;
  else skipDigits();
  if (text[at] === ".") {
    at++;
    skipDigits();
  }
  if (text[at] === "e" || text[at] === "E") {
    at++;
    if (text[at] === "+" || text[at] === "-") at++;
    skipDigits();
  }
  const literal = text.slice(start, at);
  return Number(literal);
}

function readEscape() {
  const letter = text[at];
  if (letter === "u") {
    const hex = text.slice(at + 1, at + 5);
    if (!/^[0-9a-fA-F]{4}$/.test(hex)) fail("four hexadecimal digits");
    at += 5;
    return String.fromCharCode(parseInt(hex, 16));
  }
  if (!Object.hasOwn(ESCAPES, letter)) fail("an escape");
  at++;
  return ESCAPES[letter];
}

function readString() {
  let value = "";
  let start = ++at;
  for (;;) {
    if (at >= text.length) fail("a closing quote");
    const code = text.charCodeAt(at);
    if (code === 34) break;
    if (code < 32) fail("no control character");
    if (code === 92) {
      value += text.slice(start, at++);
      value += readEscape();
      start = at;
    } else at++;
  }
  return value + text.slice(start, at++);
}

function readArray() {
  const array = [];
  at++;
  skipSpace();
  if (text[at] !== "]") {
    for (;;) {
      array.push(readValue());
      if (text[at] !== ",") break;
      at++;
    }
  }
  if (text[at] !== "]") fail("a closing bracket");
  at++;
  return array;
}

function readObject() {
  const object = {};
  at++;
  skipSpace();
  if (text[at] !== "}") {
    for (;;) {
      skipSpace();
      if (text[at] !== '"') fail("a key");
      const key = readString();
      skipSpace();
      if (text[at] !== ":") fail("a colon");
      at++;
      const value = readValue();
      if (key === "__proto__") Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
      else object[key] = value;
      if (text[at] !== ",") break;
      at++;
    }
  }
  if (text[at] !== "}") fail("a closing brace");
  at++;
  return object;
}

function readWord(word, value) {
  if (!text.startsWith(word, at)) fail(word);
  at += word.length;
  return value;
}

function readValue() {
  if (++depth > MAX_DEPTH) fail("less nesting");
  skipSpace();
  const c = text[at];
  let value;
  if (c === "{") value = readObject();
  else if (c === "[") value = readArray();
  else if (c === '"') value = readString();
  else if (c === "t") value = readWord("true", true);
  else if (c === "f") value = readWord("false", false);
  else if (c === "n") value = readWord("null", null);
  else value = readNumber();
  skipSpace();
  depth--;
  return value;
}

function parse(source) {
  text = source;
  at = 0;
  depth = 0;
  const value = readValue();
  if (at < text.length) fail("the end");
  return value;
}

module.exports = { parse, tolerate: ["nesting-limit"] };
