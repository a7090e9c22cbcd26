const momoa = require("momoa-3.3.13");
exports.parse = (text) => momoa.evaluate(momoa.parse(text, { mode: "json" }));
