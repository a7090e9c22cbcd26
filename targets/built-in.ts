/** The engine's own parser as a target, named `JSON.parse`: the baseline that others can be compared with. */
export const parse: (text: string) => unknown = JSON.parse;
