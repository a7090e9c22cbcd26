/**
 * The command line, as `npm start` runs it. npm passes a SIGTERM only to the shell in between, which then dies and
 * would leave the service running; so losing that parent counts as the signal.
 */
const POLL_MS = 250;

const parent = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === parent) return;
  clearInterval(watch);
  process.kill(process.pid, "SIGTERM");
}, POLL_MS).unref();

require("../../dist/scripts/cli.js");
