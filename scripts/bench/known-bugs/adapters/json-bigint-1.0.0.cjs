const lib = require("json-bigint-1.0.0")({ strict: true, useNativeBigInt: true });
const { mapValues } = require("./values.cjs");
exports.parse = (text) => mapValues(lib.parse(text), (v) => (typeof v === "bigint" ? Number(String(v)) : v));
