import { spaceEnd } from "../scan/characters";
import type { Cursor } from "../scan/cursor";

/** Formats that are mistaken for JSON, by how they start. No pattern matches the start of valid JSON5. */
const FORMATS: readonly [variant: string | undefined, pattern: RegExp][] = [
  ["gzip", /^\x1f[\x8b\ufffd\u2039]/],
  ["xml", /^<\?xml(?![^]*<html)/i],
  [
    "html",
    /^<(?:\?xml|!doctype html|!--|(?:html|head|body|title|meta|script|div|p|h1|br|b|pre|center|a)\b)/i,
  ],
  ["xml", /^<[A-Za-z!][^<>]*>/],
  ["object-string", /^\[object [A-Z]\w*\]/],
  ["escaped", /^(?:\[?[[{](?:\\"[^"]*\\"|&quot;|&#34;)|%(?:7B|5B)%[\dA-F]{2})/i],
  ["markdown", /^```\w*\r?\n/],
  ["http", /^HTTP\/\d(?:\.\d)? \d{3}/],
  ["jsonp", /^[A-Za-z_$][\w$.]*\(\s*[[{]/],
  ["yaml", /^(?:---\r?\n|[a-z_][\w-]*:(?: [^\n]*)?\r?\n\s*(?:- |[\w-]+:))/],
  [
    undefined,
    /^(?!(?:true|false|null|NaN|Infinity)\b)(?:[1-5]\d\d [A-Z][A-Za-z]|[A-Za-z]{2,}[:,]? +[A-Za-z]{2})/,
  ],
];

/** What other encodings look like when they are decoded as UTF-8 or Latin-1. */
const MISREADINGS: readonly [encoding: string, pattern: RegExp][] = [
  ["UTF-8", /^ï»¿/],
  ["UTF-32LE", /^(?:(?:ÿþ|\ufffd{2})\0\0)?(?:[^\0]\0\0\0){2}/],
  ["UTF-32BE", /^(?:\0\0(?:þÿ|\ufffd{2}))?(?:\0\0\0[^\0]){2}/],
  ["UTF-16LE", /^(?:(?:ÿþ|\ufffd{2})[^\0]\0|(?:[^\0]\0){4})/],
  ["UTF-16BE", /^(?:(?:þÿ|\ufffd{2})\0[^\0]|(?:\0[^\0]){4})/],
];

const HEAD = 2048;

/** Reports a text that is something else altogether, and tells whether it is. */
export function sniff(cursor: Cursor): boolean {
  const { text } = cursor;
  const start = spaceEnd(text, text.charCodeAt(0) === 0xfeff ? 1 : 0);
  if (start === text.length) return false;
  const first = text[start];
  const plausible =
    first === '"' ||
    ((first === "{" || first === "[") && !/[\\&]|object/.test(text.slice(start + 1, start + 7)));
  if (text[1] !== "\0" && (plausible || (first >= "-" && first <= "9" && text[start + 3] !== " ")))
    return false;

  const misread = MISREADINGS.find(([, pattern]) => pattern.test(text));
  if (misread) {
    cursor.report("invalid-encoding", 0, 1, false, undefined, "misread").about = misread[0];
    return true;
  }
  const head = text.slice(start, start + HEAD);
  for (const [variant, pattern] of FORMATS) {
    const match = pattern.exec(head);
    if (!match) continue;
    const title = variant === "html" ? /<title>([^<]{1,80})</i.exec(head)?.[1].trim() : undefined;
    const end = start + head.search(/[\r\n]|$/);
    cursor.report("not-json", start, end, false, undefined, title ? "titled-html" : variant).detail =
      title && `"${title}"`;
    return true;
  }
  return false;
}
