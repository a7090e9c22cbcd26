const lib = require("json-bigint-0.3.0")({ strict: true });
const { mapValues, isExactly } = require("./values.cjs");
const big = Object.getPrototypeOf(lib.parse("12345678901234567890"));
// BigNumber#valueOf is the string form that keeps the sign of zero.
exports.parse = (text) => mapValues(lib.parse(text), (v) => (isExactly(v, big) ? Number(v.valueOf()) : v));
