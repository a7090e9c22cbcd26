const lib = require("lossless-json-4.3.3");
const { mapValues, isExactly } = require("./values.cjs");
exports.parse = (text) =>
  mapValues(lib.parse(text), (v) => (isExactly(v, lib.LosslessNumber.prototype) ? Number(v.toString()) : v));
