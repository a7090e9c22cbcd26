const lib = require("lossless-json-1.0.5");
const { mapValues, isExactly } = require("./values.cjs");
lib.config({ circularRefs: false }); // otherwise {"$ref":"#/"} is resolved as a pointer
exports.parse = (text) =>
  mapValues(lib.parse(text), (v) => (isExactly(v, lib.LosslessNumber.prototype) ? Number(v.toString()) : v));
