import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

/** Answers one request, as text. `forward` gives the node's own answer to it. */
type Relaying = (body: string, forward: () => Promise<string>) => Promise<string>;

/** A bare HTTP relay in front of a node, on loopback. Unlike the RPC proxy, it does next to no work of its own. */
export async function startRpcRelay(upstream: string, answer: Relaying) {
  async function forward(body: string): Promise<string> {
    return (await fetch(upstream, { method: "POST", headers: { "content-type": "application/json" }, body })).text();
  }

  const server = createServer((request, response) => {
    text(request)
      .then((body) => answer(body, () => forward(body)))
      .then(
        (body) => response.setHeader("content-type", "application/json").end(body),
        () => response.destroy(),
      );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}
