import { request } from "node:http";
import { checkAccess } from "..";
import { getFinding, saveReport } from "../../corpus";
import { type TestDashboard, testDashboard } from "../testdata/dashboard";
import { report } from "../testdata/reports";
import { localPath } from "./cross-site";
import { knownHostsOnly } from "./hosts";

const TOKEN = "a-token-for-this-test";
const html = { Accept: "text/html" };
const form = (fields: Record<string, string>, headers = {}) => ({
  method: "POST",
  body: new URLSearchParams(fields),
  headers,
});
let open: TestDashboard;
let locked: TestDashboard;

beforeAll(async () => {
  [open, locked] = [await testDashboard(), await testDashboard({ token: TOKEN })];
  saveReport(open.corpus, report("a"));
});
afterAll(() => Promise.all([open.close(), locked.close()]));

/** `fetch` does not let a caller set the Host header. */
const statusAs = (host: string) =>
  new Promise((resolve, reject) => {
    request(`${open.url}/healthz`, { headers: { host } }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });

test.each([
  ["localhost:9", 200],
  ["[::1]:9", 200],
  ["foreign.example", 403],
  ["127.0.0.1.foreign.example", 403],
  ["localhost@foreign.example", 403],
  ["192.0.2.1", 403],
  ["dashboard", 403],
])("on loopback, Host %s gets %i", async (host, status) => {
  expect(await statusAs(host)).toBe(status);
});

test("on another address it also answers to addresses, dotless names and the names it was given", () => {
  const check = (host: string) => () =>
    knownHostsOnly("0.0.0.0", ["Fuzz.example"])({ headers: { host } } as never, {} as never, () => {});
  for (const host of ["192.0.2.1:80", "dashboard:4780", "fuzz.example"]) expect(check(host)).not.toThrow();
  expect(check("foreign.example")).toThrow(/does not answer to the host "foreign.example"/);
});

test("only loopback goes without a token", () => {
  for (const host of ["0.0.0.0", "::", "192.0.2.1", "localhost.example"])
    expect(() => checkAccess({ host })).toThrow(/needs a token/);
  expect(() => checkAccess({ host: "127.0.0.1", allowHosts: ["fuzz.example"] })).toThrow(/needs a token/);
  for (const host of ["127.0.0.2", "::1", "localhost"]) expect(() => checkAccess({ host })).not.toThrow();
});

test.each([
  { Origin: "https://foreign.example" },
  { Origin: "null" },
  { Origin: "http://127.0.0.1:1" },
  { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document" },
  { "Sec-Fetch-Site": "same-site" },
])("a write with %j is refused", async (headers) => {
  expect((await open.call("/findings/a/triage", form({ status: "ignored" }, headers))).status).toBe(403);
  expect(getFinding(open.corpus, "a")?.status).toBe("open");
});

test("our own forms pass, and another site may link to a page but not fetch it", async () => {
  expect((await open.call("/findings/a/triage", form({ note: "n" }, { Origin: open.url }))).status).toBe(303);
  const from = (dest: string) =>
    open.call("/", { headers: { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": dest } });
  expect([(await from("document")).status, (await from("image")).status]).toEqual([200, 403]);
});

test.each(["/", "/api/findings", "/nowhere", "/assets/base.css"])(
  "%s has the strict policy",
  async (route) => {
    const { headers } = await open.call(route);
    expect(headers.get("Content-Security-Policy")).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self';/,
    );
    expect(headers.get("X-Content-Type-Options")).toBe("nosniff");
  },
);

test.each(["//foreign.example", "/\\foreign.example", "/\t/foreign.example", "https://foreign.example"])(
  "%j is no place to return to",
  (place) => {
    expect(localPath(place, "/")).toBe("/");
  },
);

test("with a token, only /healthz and the sign-in page are open", async () => {
  for (const route of ["/", "/api/findings", "/metrics", "/findings.csv"])
    expect((await locked.call(route)).status).toBe(401);
  expect((await locked.post("/api/playground", { input: { text: "1" } })).status).toBe(401);
  expect((await locked.call("/healthz")).status).toBe(200);
  expect((await locked.call("/targets", { headers: html })).headers.get("Location")).toBe(
    "/sign-in?next=%2Ftargets",
  );
  expect((await locked.call("/metrics", { headers: { Authorization: `Bearer ${TOKEN}` } })).status).toBe(200);
});

test("signing in gives a cookie that does not hold the token and cannot be altered", async () => {
  const { headers } = await locked.call("/sign-in", form({ token: TOKEN, next: "/targets" }));
  const [cookie, ...attributes] = (headers.get("Set-Cookie") ?? "").split("; ");
  expect(headers.get("Location")).toBe("/targets");
  expect(attributes).toEqual(expect.arrayContaining(["HttpOnly", "SameSite=Lax"]));
  expect(cookie).not.toContain(TOKEN);
  expect((await locked.call("/", { headers: { Cookie: cookie } })).status).toBe(200);
  expect((await locked.call("/", { headers: { Cookie: cookie.replace("=", "=9") } })).status).toBe(401);
});

test("wrong tokens are refused, and after ten no longer compared", async () => {
  const statuses = new Set<number>();
  for (let i = 0; i < 21; i++)
    statuses.add((await locked.call("/sign-in", form({ token: `wrong${i}` }))).status);
  expect([...statuses]).toEqual([401, 429]);
});
