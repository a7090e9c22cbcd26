// Each module notes its own name as it runs, so the list shows what ran in rewritten form.
exports.rewrite = ({ file, code }) => `globalThis.rewritten.push(${JSON.stringify(require("node:path").basename(file))});${code}`;
