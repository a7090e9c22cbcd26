// A correct parser with three kinds of line: one that matters, one that no caller can see, one that never runs.
let calls = 0;

exports.parse = (text) => {
  calls++;
  const value = JSON.parse(text);
  return typeof value === "number" ? Number(text) : value;
};

exports.reset = () => {
  calls = 0;
  return calls;
};
