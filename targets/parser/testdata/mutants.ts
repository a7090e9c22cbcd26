import fc from "fast-check";

const PIECES = [
  ...'{}[],:"\'\\ \n\r\t01.9eE+-xuav/*#_$`“”’;=@<(é\u2028\ufeff\u00a0\0\v\u200c\u0301😀𐐀',
  ...["\ud800", "true", "null", "NaN", "Infinity", "\\u0061", "\\u0030", "\\ud800", "\\x41", "\\0", "\\\n", "\\u{1}"],
  ...["//", "/*", "*/", "/**/", "# ", '"a"', '"a":', "'a'", "0x1F", "1.e3", "C:\\", "a b", "\r\n", "${a}", "..."],
];

const SEEDS = [
  '{"a":[1,2.5e3,"x"],"b":{"c":null}}',
  "{a:'b',c:[+.5,0x1f,],/*c*/}",
  '[{"a":"b c"},{"d":true}]',
  '{\n "a": "x", // y\n "b": ["y", "z",]\n}\n',
  '["C:\\\\a\\n"]',
  ...['"a"', "1", "{a:1}", "[]", ""],
];

const mutation = fc.tuple(fc.nat(999), fc.constantFrom(0, 0, 0, 0, 1, 1, 2, 999), fc.constantFrom("", ...PIECES));

/** Small JSON, JSONC and JSON5 documents after a few random edits, the same for each seed. */
export function mutants(count: number, seed: number): string[] {
  const mutant = fc
    .tuple(fc.constantFrom(...SEEDS), fc.array(mutation, { minLength: 1, maxLength: 3 }))
    .map(([start, mutations]) =>
      mutations.reduce((text, [place, removed, piece]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + piece + text.slice(at + removed);
      }, start),
    );
  return fc.sample(mutant, { numRuns: count, seed, unbiased: true });
}

/** The value that a parser gives, in an array, or undefined if it refuses. */
export function attempt(parser: (text: string) => unknown, text: string): [unknown] | undefined {
  try {
    return [parser(text)];
  } catch {
    return undefined;
  }
}
