import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { type Request, Router, urlencoded } from "express";
import { HttpError } from "../http-error";
import { localPath } from "./cross-site";

const COOKIE = "jsonhound";
const SIGN_IN_MS = 14 * 24 * 3600_000;
const GUESSES_A_MINUTE = 10;

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
const same = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

/** Compares guesses with the token, and stops comparing for a client that has been wrong too often. */
function guessChecker(token: string): (request: Request, guess: string) => boolean {
  const wrong = new Map<string | undefined, number>();
  let since = Date.now();
  return (request, guess) => {
    if (Date.now() - since > 60_000) {
      wrong.clear();
      since = Date.now();
    }
    const count = wrong.get(request.ip) ?? 0;
    if (count >= GUESSES_A_MINUTE) throw new HttpError(429, "Too many wrong tokens.", "Wait a minute.");
    if (same(guess, token)) return true;
    wrong.set(request.ip, count + 1);
    return false;
  };
}

/**
 * The sign-in page, and the gate in front of all that is mounted after it. The cookie holds a signed expiry
 * and not the token, so it outlives a restart and ends when the token changes.
 */
export function requireToken(token: string): Router {
  const isToken = guessChecker(token);
  const sign = (expires: string): string => createHmac("sha256", token).update(expires).digest("hex");

  function isSignedIn(request: Request): boolean {
    const bearer = /^Bearer +(.+)$/i.exec(request.get("Authorization") ?? "");
    if (bearer) return isToken(request, bearer[1]);
    const cookie = new RegExp(`(?:^|; )${COOKIE}=(\\d+)\\.(\\w+)`).exec(request.get("Cookie") ?? "");
    return cookie !== null && Number(cookie[1]) > Date.now() && same(cookie[2], sign(cookie[1]));
  }

  return Router()
    .get("/sign-in", (request, response) => {
      response.render("sign-in", { title: "Sign in", bare: true, next: localPath(request.query.next, "/") });
    })
    .post("/sign-in", urlencoded({ limit: "8kb" }), (request, response) => {
      const form: Record<string, unknown> = request.body ?? {};
      const next = localPath(form.next, "/");
      if (typeof form.token !== "string" || !isToken(request, form.token.trim())) {
        return response.status(401).render("sign-in", { title: "Sign in", bare: true, next, wrong: true });
      }
      const expires = String(Date.now() + SIGN_IN_MS);
      response.cookie(COOKIE, `${expires}.${sign(expires)}`, {
        httpOnly: true,
        sameSite: "lax",
        secure: request.get("Origin")?.startsWith("https:"),
        maxAge: SIGN_IN_MS,
      });
      response.redirect(303, next);
    })
    .post("/sign-out", (_request, response) => response.clearCookie(COOKIE).redirect(303, "/sign-in"))
    .use((request, response, next) => {
      if (isSignedIn(request)) {
        response.locals.signedIn = true;
        return next();
      }
      if (request.method === "GET" && request.get("Accept")?.includes("text/html")) {
        return response.redirect(303, `/sign-in?next=${encodeURIComponent(request.originalUrl)}`);
      }
      response.set("WWW-Authenticate", 'Bearer realm="jsonhound"');
      throw new HttpError(401, "A token is needed.", 'Sign in, or send "Authorization: Bearer TOKEN".');
    });
}
