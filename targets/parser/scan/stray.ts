import { isBlank, isPunctuation, isQuote, wordCharacterLength } from "./characters";
import { startsComment } from "./trivia";

/** The end of the run of characters from `start` that begin no token. It takes at least one. */
export function strayEnd(text: string, start: number): number {
  let at = start;
  do at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  while (at < text.length && isStray(text, at));
  return at;
}

function isStray(text: string, at: number): boolean {
  const unit = text.charCodeAt(at);
  if (isBlank(unit) || isPunctuation(unit) || isQuote(unit)) return false;
  return wordCharacterLength(text, at) === 0 && !startsComment(text, at);
}
