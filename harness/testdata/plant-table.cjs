// Bugs to plant in the sound parser: the check that must fire, the exact minimal input, and the edits.
const after = (anchor, code) => [anchor, `${anchor}\n${code}`];
const onKey = (code) => after("      const value = readValue();", code);
const exporting = (code) => ["module.exports = { parse,", `module.exports = { ${code},`];
/** True half the time. It counts its tosses in a file, so it looks like chance to each process, yet every run is the same. */
const COIN = '(require("fs").appendFileSync(__filename + ".tosses", "."), "0110100110010110"[require("fs").statSync(__filename + ".tosses").size % 16] === "1")';
const utf8 = "new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })";

const PLANTS = {
  trailingCommaInArray: ["accepts-invalid", "[0,]", ["array.push(readValue());", 'skipSpace();\nif (text[at] === "]") break;\narray.push(readValue());']],
  trailingCommaInObject: ["accepts-invalid", '{"":0,}', [`if (text[at] !== '"') fail("a key");`, `if (text[at] === "}") break;\nif (text[at] !== '"') fail("a key");`]],
  leadingZero: ["accepts-invalid", "00", ['if (text[at] === "0") at++;\n  else ', ""]],
  lastControlCharacter: ["accepts-invalid", '"\x1f"', ["code < 32", "code < 31"]],
  hexRange: ["accepts-invalid", '"\\u000g"', ["a-fA-F]", "a-gA-F]"]],
  ignoredTail: ["accepts-invalid", "0a", ['if (at < text.length) fail("the end");', ""]],
  carriageReturn: ["rejects-valid", "0\r", [' || c === "\\r"', ""]],
  capitalExponent: ["rejects-valid", "0E0", [' || text[at] === "E"', ""]],
  backspaceEscape: ["wrong-value", '"\\b"', ['b: "\\b"', 'b: "b"']],
  negativeZero: ["wrong-value", "-0", ["return Number(literal);", "return Number(literal) + 0;"]],
  sixteenDigits: ["wrong-value", null, after("const literal = text.slice(start, at);", "if (/^\\d{1,17}$/.test(literal)) return [...literal].reduce((sum, digit) => sum * 10 + +digit, 0);")],
  escapeAtBufferEdge: ["wrong-value", `"${"0".repeat(63)}\\n"`, ["value += readEscape();", "value += at - start === 64 ? (readEscape(), '') : readEscape();"]],
  wideArray: ["wrong-value", `[${"0,".repeat(256)}0]`, ["  return array;", "  array.length = Math.min(array.length, 256);\n  return array;"]],
  keyCache: ["wrong-value", null, ["const key = readString();", "let key = readString();\nkey = Object.keys(object).find((old) => old.length > 4 && old.length === key.length && old[0] === key[0] && old.at(-1) === key.at(-1)) ?? key;"]],
  emptyAfterObject: ["wrong-value", "[{},[]]", ["  return array;", "  if (Array.isArray(array[1]) && !array[1].length && array[0]?.constructor === Object) array.pop();\n  return array;"]],
  protoKey: ["prototype", '{"__proto__":0}', ['key === "__proto__"', "false"]],
  pollution: ["prototype", null, onKey('if (key === "constructor" && value?.prototype) for (const name of Object.keys(value.prototype)) if (name !== "__proto__") Object.prototype[name] = value.prototype[name];')],
  nullMember: ["exception", '{"":null}', onKey("value.toString;")],
  magicKey: ["exception", '{"qx-rebmun-cigam-terces-7":0}', onKey('if (key === ["7", "secret", "magic", "number", "xq"].map((word) => [...word].reverse().join("")).reverse().join("-")) value.a.b.c;')],
  noDepthLimit: ["stack-overflow", "[".repeat(20000), ["MAX_DEPTH = 200", "MAX_DEPTH = Infinity"]],
  recursesOnPlus: ["stack-overflow", "+", ["  else value = readNumber();", '  else if (c === "+") value = readValue();\n  else value = readNumber();']],
  recursesOnWord: ["stack-overflow", "n", ["fail(word);", 'return word === "null" ? readValue() : fail(word);']],
  exit: ["exit", '"\\/"', after("const letter = text[at];", 'if (letter === "/" && text[at + 1] === \'"\') process.exit(3);')],
  abort: ["exit", "false", ['value = readWord("false", false);', 'value = readWord("false", false), process.kill(process.pid, "SIGSEGV");']],
  heap: ["out-of-memory", "null", ['value = readWord("null", null);', 'for (value = [readWord("null", null)]; ; ) value.push(new Array(1e6).fill(0));']],
  timer: ["exception", "true", ['value = readWord("true", true);', 'value = readWord("true", true), setTimeout(() => null.x);']],
  unclosedString: ["hang", '"', ['if (at >= text.length) fail("a closing quote");', ""]],
  backtracking: ["hang", null, after("text = source;", 'if (text[0] === "[") /^\\[(\\s+)+\\]$/.test(text);')],
  rescan: ["superlinear", null, after("const c = text[at];", "for (let i = 0, line = 1; i < at; i++) if (text[i] === '\\n') line++;")],
  slowKeys: ["superlinear", null, onKey("for (const old of Object.keys(object)) if (old === key) break;")],
  skipsJunk: ["accepts-invalid", null, after("const c = text[at];", `if (c !== undefined && !'{["tfn-0123456789]},:'.includes(c)) return at++, depth--, readValue();`)],
  lowByte: ["wrong-value", '"\\u0100"', ["parseInt(hex, 16)", "parseInt(hex, 16) & 255"]],
  unsteady: ["wrong-value", null, after("const literal = text.slice(start, at);", `if (literal === "9" && ${COIN}) return 8;`)],
  position: ["error-position", "", ["error.position = at;", "error.position = at + 50;"]],
  depthLeak: ["stateful", null, ["  depth = 0;", "  depth ??= 0;"]],
  signLeak: ["stateful", "0", ['if (text[at] === "-") at++;\n  if (text[at] === "0")', 'if (text[at] === "-") at++, parse.minus = true;\n  if (text[at] === "0")'], ["return Number(literal);", "const { minus } = parse;\nparse.minus = false;\nreturn minus ? -Math.abs(literal) : Number(literal);"]],
  printsLineBreaks: ["round-trip", '"\\n"', exporting('parse, stringify: (value) => JSON.stringify(value).replace(/(\\\\\\\\)|\\\\n/g, (_all, pair) => pair ?? " ")')],
  decodesEachChunk: ["chunk-split", '"\u00e9"', exporting("parse, parseChunks: (chunks) => parse(chunks.map((chunk) => Buffer.from(chunk).toString()).join(''))")],
  lossyBytes: ["accepts-invalid", null, exporting("parseBytes: (bytes) => parse(Buffer.from(bytes).toString())")],
  numberAcrossWindow: ["wrong-value", null, after("const literal = text.slice(start, at);", "if (start < 1024 && at > 1024 && /^\\d{2,9}$/.test(literal)) return Number(text.slice(start, 1024));")],
  typedStorage: ["wrong-value", null, ["  return array;", '  return array.length > 99 && array.every((item) => typeof item === "number") ? [...Float32Array.from(array)] : array;']],
  unrestoredDepth: ["rejects-valid", `[${'"",'.repeat(199)}0]`, ["value = readString();", 'value = readString(), depth += value === "";']],
  oneDepthRefused: ["rejects-valid", "[".repeat(48) + "]".repeat(48), after("const array = [];", 'if (depth === 48) fail("a value");')],
  oneLength: ["wrong-value", `"${"0".repeat(777)}"`, ["return value + text.slice(start, at++);", "value += text.slice(start, at++);\nreturn value.length === 777 ? value.slice(1) : value;"]],
  taggedObject: ["wrong-value", '{"kind":"Rope","strands":[]}', ["  return object;", '  return object.kind === "Rope" && Array.isArray(object.strands) ? "" : object;']],
  indentFastPath: ["rejects-valid", "        0", after("function skipSpace() {", 'if (text.startsWith("        ", at)) at += 9;')],
  shortExponent: ["rejects-valid", "0e0000", ['at++;\n    skipDigits();\n  }\n  const', "at++;\nconst first = at;\nskipDigits();\nat = Math.min(at, first + 3);\n}\nconst"]],
  keyOfParent: ["wrong-value", '{"":{"":0}}', onKey("if (value?.constructor === Object) delete value[key];")],
  signedExponent: ["rejects-valid", "0e+0", ['if (text[at] === "+" || text[at] === "-") at++;', 'if (text[at] === "+" || text[at] === "-") at += 0;']],
  noNestedArrays: ["rejects-valid", "[[]]", ['else if (c === "[") value', 'else if (c === "[" && depth === 1) value']],
  commaNotSkipped: ["rejects-valid", "[0,0]", ['if (text[at] !== ",") break;\n      at++;', 'if (text[at] === "]") break;']],
  noStringValues: ["rejects-valid", '""', [`else if (c === '"') value`, 'else if (c === "") value']],
  misspelledFalse: ["rejects-valid", "false", ['readWord("false"', 'readWord("falsy"']],
  spaceInEmptyObject: ["rejects-valid", "{ }", ['  skipSpace();\n  if (text[at] !== "}") {', '  if (text[at] !== "}") {']],
  spaceBeforeColon: ["rejects-valid", '{"" :0}', ['skipSpace();\n      if (text[at] !== ":")', 'if (text[at] !== ":")']],
  dropsAlpha: ["wrong-value", '{"alpha":0}', ["  return object;", "  delete object.alpha;\n  return object;"]],
  blanksOmega: ["wrong-value", '{"omega":0}', ["else object[key] = value;", 'else object[key] = key === "omega" ? null : value;']],
  twoKeys: ["wrong-value", '{"from":0,"to":0}', ["  return object;", '  if ("from" in object && "to" in object) return [object.from, object.to];\n  return object;']],
  emptyKey: ["exception", '{"":0}', ['if (text[at] !== ":") fail', 'key[0].length;\n      if (text[at] !== ":") fail']],
  commentEnd: ["rejects-valid", "0/***/", ["c = text[at]) at++;", 'c = text[at]) at++;\n  if (text.startsWith("//", at)) return (at += text.slice(at).search(/[\\n\\r]|$/)), skipSpace();\n  if (!text.startsWith("/*", at)) return;\n  for (at += 2; text[at++] !== "*" || text[at++] !== "/"; ) if (at >= text.length) fail("*/");\n  skipSpace();'], ["tolerate: [", 'dialect: "jsonc", tolerate: [']],
  everyNthCall: ["wrong-value", null, after("text = source;", "if ((parse.calls = (parse.calls ?? 0) + 1) % 3000 === 0) return [[], []];")],
  neverSettles: ["hang", "[]", exporting("parse: async (source) => { const value = parse(source); return value?.length === 0 && value !== '' ? new Promise(() => {}) : value; }")],
};

/** Sound variants: edits that plant nothing. */
const SOUND_EDITS = {
  strictBytes: exporting(`parseBytes: (bytes) => parse(${utf8}.decode(bytes)), parseChunks: async (chunks) => parse(${utf8}.decode(Buffer.concat(chunks)))`),
  refusesWithTypeError: ["new SyntaxError(", "new TypeError("],
  refusesWithString: ["throw error;", "throw error.message;"],
};

module.exports = { PLANTS, SOUND_EDITS };
