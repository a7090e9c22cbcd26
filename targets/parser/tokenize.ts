import { describeFaults } from "./diagnostic";
import { type Input, NO_OPTIONS, settle } from "./options";
import { JsonParseError } from "./parse-error";
import { isBlank, isPunctuation, isQuote, isSpace, spaceEnd, wordEnd } from "./scan/characters";
import { Cursor } from "./scan/cursor";
import { strayEnd } from "./scan/stray";
import { scanString } from "./scan/strings";
import { scanComment, scanInvalidSpace } from "./scan/trivia";
import { scalarEnd } from "./scan/words";
import { openSource } from "./source";

/** A `word` is a bare name that is no literal; `stray` is a run of characters that begin no token. */
export type TokenType =
  | ("{" | "}" | "[" | "]" | ":" | ",")
  | ("string" | "number" | "true" | "false" | "null")
  | ("whitespace" | "comment" | "word" | "stray");

/** A piece of the text, from `start` up to `end`. */
export interface Token {
  type: TokenType;
  start: number;
  end: number;
  /** Whether RFC 8259 has such a token. It says nothing of whether the token may stand here. */
  valid: boolean;
}

/** The options of {@link tokenize}. */
export interface TokenizeOptions {
  /** Also list whitespace, so that the tokens cover the whole text. */
  trivia?: boolean;
}

/**
 * Cuts any text into tokens, without judging their order.
 * @throws JsonParseError only if there is no text to cut: binary data, or an input past the size limit.
 */
export function tokenize(input: Input, { trivia }: TokenizeOptions = NO_OPTIONS): Token[] {
  const settings = settle(NO_OPTIONS);
  const source = openSource(input, settings);
  if (source.unread) throw new JsonParseError(describeFaults(source.faults, source, settings, {})[0]);
  let faulty: boolean;
  const cursor = new Cursor(source.text, { ignore: () => (faulty = true) });
  const tokens: Token[] = [];
  while (cursor.at < source.text.length) {
    const start = cursor.at;
    faulty = false;
    const type = scanToken(cursor);
    const malformed = type === "number" && scalarEnd(source.text, start) !== cursor.at;
    const valid = !faulty && !malformed && type !== "word" && type !== "stray";
    if (trivia || type !== "whitespace" || !valid) tokens.push({ type, start, end: cursor.at, valid });
  }
  return tokens;
}

function scanToken(cursor: Cursor): TokenType {
  const { text, at } = cursor;
  const unit = text.charCodeAt(at);
  if (isPunctuation(unit)) return text[cursor.at++] as TokenType;
  if (isQuote(unit)) {
    scanString(cursor);
    return "string";
  }
  if (isBlank(unit)) {
    if (isSpace(unit)) cursor.at = spaceEnd(text, at);
    else scanInvalidSpace(cursor);
    return "whitespace";
  }
  if (scanComment(cursor)) return "comment";
  const word = text.slice(at, wordEnd(text, at));
  cursor.at = word ? at + word.length : strayEnd(text, at);
  if (word === "true" || word === "false" || word === "null") return word;
  return /^[\d+.-]/.test(word) ? "number" : word ? "word" : "stray";
}
