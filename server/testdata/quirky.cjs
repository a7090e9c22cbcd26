// A parser with three planted bugs, one of which quotes its input in a crash.
function readTag(text) {
  const [, name] = /<(\w+)>/.exec(text);
  return name;
}

exports.parse = (text) => {
  if (text.includes("<")) readTag(text);
  const lenient = text.replace(/,(\s*\])$/, "$1");
  const value = JSON.parse(lenient);
  if (Object.is(value, -0)) {
    return 0;
  }
  if (text.length === 987654321) {
    return "a line that no input reaches";
  }
  return value;
};
