import { BlockList, isIP } from "node:net";
import { hostname } from "node:os";
import type { RequestHandler } from "express";
import { HttpError, quoted } from "../http-error";

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

/** Whether only this machine can reach the given name or address. */
export function isLoopback(host: string): boolean {
  const family = isIP(host);
  if (family === 0) return host.toLowerCase() === "localhost";
  return LOOPBACK.check(host, family === 6 ? "ipv6" : "ipv4");
}

/**
 * Refuses a request that names a host other than ours. A page whose own DNS name has been pointed at this
 * machine is same-origin to the browser, and its `Host` header is all that gives it away.
 */
export function knownHostsOnly(bound: string, extra: readonly string[]): RequestHandler {
  const exposed = !isLoopback(bound);
  const names = new Set([bound, ...extra, ...(exposed ? [hostname()] : [])].map((n) => n.toLowerCase()));
  return (request, _response, next) => {
    const header = request.headers.host ?? "";
    const parts = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header.toLowerCase());
    const name = parts?.[1] ?? parts?.[2] ?? "";
    // Nobody outside can own an address or a dotless name, and in a container we cannot know which are ours.
    const local = isIP(name) !== 0 || /^[\w-]+$/.test(name);
    if (isLoopback(name) || names.has(name) || (exposed && local)) return next();
    throw new HttpError(
      403,
      `This dashboard does not answer to the host ${quoted(header)}.`,
      "If that name is yours, start jsonhound serve with --allow-host NAME.",
    );
  };
}
