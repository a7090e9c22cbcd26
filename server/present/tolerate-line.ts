/** The line of a target's config entry that tolerates `more` as well as what it does already. */
export function tolerateLine(already: readonly string[] | undefined, more: readonly string[]): string {
  const codes = [...new Set([...(already ?? []), ...more])];
  return `"tolerate": [${codes.map((code) => JSON.stringify(code)).join(", ")}]`;
}
