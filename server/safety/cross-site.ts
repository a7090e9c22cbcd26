import type { Request, RequestHandler } from "express";
import { HttpError } from "../http-error";

/** Browsers send at least one of these two headers with a write, and a page can forge neither. */
function isCrossSite(request: Request): boolean {
  const site = request.get("Sec-Fetch-Site");
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  const origin = request.get("Origin");
  if (origin === undefined) return false;
  return !URL.canParse(origin) || new URL(origin).host !== request.headers.host?.toLowerCase();
}

/** Lets another site link to a page, and nothing more: it can neither write nor set targets running unseen. */
export const sameSiteOnly: RequestHandler = (request, _response, next) => {
  const followsLink = request.method === "GET" && request.get("Sec-Fetch-Dest") === "document";
  if (followsLink || !isCrossSite(request)) return next();
  throw new HttpError(403, "Requests from another site are refused.", "Use the dashboard's own pages.");
};

/** The given place to return to if it is a path on this server, and the fallback if not. */
export function localPath(path: unknown, fallback: string): string {
  return typeof path === "string" && /^\/(?!\/)[!-[\]-~]*$/.test(path) ? path : fallback;
}
