import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { postWebhook, webhookUrl } from "./webhook";

/** Posts to a server that gives these answers in turn; 0 drops the connection. */
async function post(answers: number[], signal?: AbortSignal) {
  const requests: { headers: IncomingHttpHeaders; body: string }[] = [];
  const server = createServer(async (request, response) => {
    const status = answers[requests.length];
    requests.push({ headers: request.headers, body: await text(request) });
    if (status === 0) request.socket.destroy();
    else response.writeHead(status, { location: "/elsewhere" }).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = webhookUrl(`http://me:p%40ss@127.0.0.1:${(server.address() as AddressInfo).port}/secret`);
  const delivery = await postWebhook(url, { text: "night" }, { firstPauseMs: 1, signal });
  server.close().closeAllConnections();
  return { delivery, requests };
}

test("a delivery is tried again, under one key, until it is taken", async () => {
  const { delivery, requests } = await post([0, 503, 429, 204]);
  expect(delivery).toEqual({ delivered: true, attempts: 4 });
  expect(requests.map(({ body }) => body)).toEqual(Array(4).fill('{"text":"night"}'));
  expect(new Set(requests.map(({ headers }) => headers["idempotency-key"])).size).toBe(1);
  expect(requests[0].headers.authorization).toBe(`Basic ${btoa("me:p@ss")}`);
});

test.each([
  [[500, 500, 500, 500], 4],
  [[404], 1],
  [[302], 1],
])("after %j it gives up, and does not repeat the address", async (answers, attempts) => {
  expect((await post(answers)).delivery).toEqual({
    delivered: false,
    attempts,
    error: `it answered ${answers[0]}`,
  });
});

test("a night that was stopped gets one attempt", async () => {
  expect((await post([500, 200], AbortSignal.abort())).delivery).toMatchObject({
    delivered: false,
    attempts: 1,
  });
});

test.each(["hooks.example/x", "file:///x"])("%s is refused", (address) => {
  expect(() => webhookUrl(address)).toThrow("not an http or https address");
});
