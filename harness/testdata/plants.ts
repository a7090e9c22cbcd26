// Writes copies of the sound parser with bugs planted in them, and fuzzes those.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runSlice } from "../fuzz/run-slice";
import { PLANTS, SOUND_EDITS } from "./plant-table.cjs";

export { PLANTS, SOUND_EDITS };

const SOUND = readFileSync(join(__dirname, "sound-parser.cjs"), "utf8");

const folder = mkdtempSync(join(tmpdir(), "jsonhound-plants-"));
let written = 0;

export const removePlants = () => rmSync(folder, { recursive: true, force: true });

/** Writes a copy of the sound parser with these edits, and returns its target. */
export function planted(edits, settings = {}) {
  let code = SOUND;
  for (const [from, to] of edits) {
    if (!code.includes(from)) throw new Error(`The sound parser has no ${from}`);
    code = code.replace(from, () => to);
  }
  const file = join(folder, `parser-${++written}.cjs`);
  writeFileSync(file, code);
  return { name: "planted", module: file, root: folder, file, ...settings };
}

export const editsOf = (...names) => names.flatMap((name) => PLANTS[name].slice(2));

export const fuzzFor = (target, runs, settings = {}) =>
  runSlice({ target, lane: "grammar", seed: 1, budget: { runs }, inputs: [], known: [], ...settings });
