const JSON5 = require("json5-2.2.3");
// The library prints a console warning for raw U+2028/9 in strings; keep it off stderr.
exports.parse = (text) => {
  const warn = console.warn;
  console.warn = () => {};
  try {
    return JSON5.parse(text);
  } finally {
    console.warn = warn;
  }
};
