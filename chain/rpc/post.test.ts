import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { postJson } from "./post.ts";

const KEY = { authorization: "Basic a2V5" };

async function serve(answer) {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return new URL(`http://127.0.0.1:${server.address().port}`);
}

const post = (url, mostBytes = 1000) => postJson(url, KEY, '"é"', mostBytes).answer;
const packed = (bytes) => (_, response) => response.setHeader("content-encoding", "gzip").end(bytes);
const echo = async (request, response) => response.end(`${await text(request)} ${request.headers.authorization}`);

test("unpacks a reply, and holds it to the limit as it is once unpacked", async () => {
  const url = await serve(packed(gzipSync("a".repeat(1000))));
  expect(`${(await post(url)).bytes}`).toBe("a".repeat(1000));
  expect((await post(url, 999)).bytes).toBeNull();
});

test.each([
  ["is not gzip as it says", packed("plain")],
  ["is cut short", (_, response) => response.setHeader("content-length", 9).write("{", () => response.destroy())],
])("fails on a reply that %s", async (_, answer) => {
  await expect(post(await serve(answer))).rejects.toMatchObject({ code: expect.stringMatching(/Z_DATA|ECONNRESET/) });
});

test("follows a redirect, and keeps the password from another origin", async () => {
  const other = await serve(echo);
  const url = await serve((request, response) => {
    const location = { "/here": "/", "/away": other.href, "/round": "/round" }[request.url];
    return location ? response.writeHead(307, { location }).end() : echo(request, response);
  });
  expect(`${(await post(new URL("/here", url))).bytes}`).toBe('"é" Basic a2V5');
  expect(`${(await post(new URL("/away", url))).bytes}`).toBe('"é" undefined');
  expect((await post(new URL("/round", url))).status).toBe(307);
});
