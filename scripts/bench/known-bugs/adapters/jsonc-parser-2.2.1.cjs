const lib = require("jsonc-parser-2.2.1");
exports.parse = (text) => {
  const errors = [];
  const value = lib.parse(text, errors, {
    disallowComments: true,
    allowTrailingComma: false,
    allowEmptyContent: false,
  });
  if (errors.length)
    throw new SyntaxError(lib.printParseErrorCode(errors[0].error) + " at " + errors[0].offset);
  return value;
};
