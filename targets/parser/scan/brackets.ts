import { isLineBreak } from "./characters";

/** How many more brackets close than open from `from` on, outside strings. It guides recovery, so it may be rough. */
export function netClosers(text: string, from: number): number {
  let net = 0;
  let inString = false;
  for (let at = from; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (inString) {
      if (unit === 0x5c) at++;
      else if (unit === 0x22 || isLineBreak(unit)) inString = false;
    } else if (unit === 0x22) inString = true;
    else if (unit === 0x5d || unit === 0x7d) net++;
    else if (unit === 0x5b || unit === 0x7b) net--;
  }
  return net;
}
