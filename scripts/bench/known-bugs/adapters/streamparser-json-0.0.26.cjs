const { JSONParser } = require("streamparser-json-0.0.26");
function run(chunks) {
  const p = new JSONParser();
  let root;
  p.onValue = ({ value, stack }) => {
    if (stack.length === 0) root = value;
  };
  for (const c of chunks) p.write(c);
  if (!p.isEnded) p.end();
  return root;
}
exports.parse = (text) => run([text]);
exports.parseChunks = run;
