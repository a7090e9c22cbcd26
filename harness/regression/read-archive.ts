import { decode } from "../../targets/parser/decode";
import { readDocument, readJsonFile } from "../../targets/parser/read-json-file";
import { UserError } from "../../targets/user-error";
import type { ArchivedTarget } from "./archive";
import { parseArchive } from "./archive-schema";

const FETCH_MS = 30_000;
const MAX_DOWNLOAD_BYTES = 256 << 20;

/** How our own documents start, so that a damaged one is not taken for a fuzz input. */
const OUR_START = /^\s*(?:\{\s*"format"\s*:\s*"jsonhound"|\[?\s*\{\s*"id"\s*:\s*"[\w-]+"\s*,\s*"target"\s*:)/;
/** What a paste from an issue or a chat puts before one: a Markdown fence, or comments. */
const PREAMBLE = /^\uFEFF?(?:\s*(?:(?:```|~~~|\/\/).*|\/\*[^]*?\*\/))*/;

/** Reads an export or a finding's file, in any Unicode encoding. Undefined for a file that is neither. */
export function readArchive(file: string): ArchivedTarget[] | undefined {
  const { text } = decode(readDocument(file));
  if (OUR_START.test(text.slice(0, 2000).replace(PREAMBLE, "")))
    return parseArchive(readJsonFile(file), file);
  let value: unknown;
  try {
    value = readJsonFile(file);
  } catch {
    return undefined;
  }
  return parseArchive(value, file);
}

/** True for what should be fetched rather than looked up. */
export function isUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

async function download(url: URL, token: string | undefined): Promise<{ status: number; body: Buffer }> {
  const response = await fetch(url, {
    headers: token ? { authorization: `Bearer ${token}` } : {},
    signal: AbortSignal.timeout(FETCH_MS),
  });
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    if ((size += chunk.length) > MAX_DOWNLOAD_BYTES) throw new Error("its answer is over 256 MiB");
    chunks.push(chunk);
  }
  return { status: response.status, body: Buffer.concat(chunks) };
}

/** Fetches a finding by the address of its page or API record, or the address of an archive. */
export async function fetchArchive(address: string, token?: string): Promise<ArchivedTarget[]> {
  if (!URL.canParse(address))
    throw new UserError(`${address} is not an address.`, "Copy it from the browser.");
  const url = new URL(address);
  const page = /^(.*?)(?:\/api)?\/findings\/([\w-]+)(?:\/\w*)?$/.exec(url.pathname);
  if (page) Object.assign(url, { pathname: `${page[1]}/api/findings/${page[2]}/file`, search: "" });
  // A query can hold a secret, so messages leave it out.
  const shown = url.origin + new URL(address).pathname;
  const { status, body } = await download(url, token).catch(
    (error: Error & { cause?: NodeJS.ErrnoException }) => {
      const reason = error.cause?.code ?? error.cause?.message ?? error.message.replace(url.href, shown);
      throw new UserError(
        `Cannot fetch ${shown}: ${reason}.`,
        "Check the address, and that the dashboard is running.",
      );
    },
  );
  if (status === 401 || status === 403) {
    throw new UserError(
      `${url.origin} ${token ? "refused the token" : "asks for a token"}.`,
      "Set JSONHOUND_TOKEN to the dashboard's token.",
    );
  }
  if (status !== 200) {
    const fault = status === 404 && page ? `has no finding ${page[2]}` : `answered ${status}`;
    throw new UserError(`${url.origin} ${fault}.`, "Check the address.");
  }
  let value: unknown;
  try {
    value = JSON.parse(decode(body).text.replace(/^\uFEFF/, ""));
  } catch {
    // Left undefined, it gets the message below.
  }
  const targets = parseArchive(value, shown);
  if (targets) return targets;
  throw new UserError(`${shown} is not a finding.`, "Give the address of a finding's page: …/findings/ID.");
}
