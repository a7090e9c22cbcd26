const STYLES = { bold: [1, 22], dim: [2, 22], error: [31, 39], warning: [33, 39], help: [36, 39] } as const;

/** Wraps text in ANSI escapes, if `color` is on. */
export function styled(color: boolean | undefined, style: keyof typeof STYLES, text: string): string {
  const [on, off] = STYLES[style];
  return color ? `\x1b[${on}m${text}\x1b[${off}m` : text;
}
