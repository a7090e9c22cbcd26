const { JSONParse } = require("json-with-bigint-3.4.4");
const { mapValues } = require("./values.cjs");
exports.parse = (text) => mapValues(JSONParse(text), (v) => (typeof v === "bigint" ? Number(String(v)) : v));
