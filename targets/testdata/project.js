const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const made = [];
afterAll(() => made.forEach((root) => fs.rmSync(root, { recursive: true, force: true })));

/** Writes files into a new folder whose path has a space. An object is written as JSON. */
exports.project = (files = {}) => {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "jsonhound test ")));
  made.push(root);
  for (const [name, content] of Object.entries(files)) {
    const isData = typeof content === "string" || Buffer.isBuffer(content);
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), isData ? content : JSON.stringify(content));
  }
  return root;
};
