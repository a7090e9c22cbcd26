const momoa = require("momoa-2.0.4");
exports.parse = (text) => momoa.evaluate(momoa.parse(text));
