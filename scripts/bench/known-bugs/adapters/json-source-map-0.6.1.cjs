const lib = require("json-source-map-0.6.1");
exports.parse = (text) => lib.parse(text).data;
