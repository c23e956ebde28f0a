import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { fetchText } from "./attachment.ts";

async function serve(answer) {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    answer(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, asked };
}

const fileOn = ({ origin }) => ({ name: "pay.csv", url: `${origin}/attachments/1/pay.csv`, size: 5, text: null });
const fetchFrom = (discord) => fetchText(fileOn(discord), `${discord.origin}/api`);

it("reads a file from the Discord that the operator named", async () => {
  expect(await fetchFrom(await serve((response) => response.end("\ufeffa,b\r\n")))).toBe("a,b\n");
});

it("asks no other server, not even when Discord redirects to it", async () => {
  const other = await serve((response) => response.end("a,b"));
  const discord = await serve((response) => response.writeHead(302, { location: fileOn(other).url }).end());
  await expect(fetchText(fileOn(other), `${discord.origin}/api`)).rejects.toThrow("not stored on Discord");
  await expect(fetchText(fileOn(other), undefined)).rejects.toThrow("not stored on Discord");
  await expect(fetchFrom(discord)).rejects.toThrow("did not hand over pay.csv");
  expect([discord.asked.length, other.asked.length]).toEqual([1, 0]);
});

it("stops reading a file that is larger than it was said to be", async () => {
  const endless = await serve((response) => response.write("x".repeat(300_000)));
  await expect(fetchFrom(endless)).rejects.toThrow("larger than 256 KB");
});

it("does not take an error page for the file", async () => {
  await expect(fetchFrom(await serve((response) => response.writeHead(404).end("Gone")))).rejects.toThrow("afresh");
});
