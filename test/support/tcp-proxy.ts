import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A loopback proxy in front of the server in `url`. Its own `url` is the same, but for the port. */
export async function startTcpProxy(url) {
  const target = new URL(url);
  const sockets = new Set();
  let silent = false;
  let refusing = false;

  function carry(from, to) {
    sockets.add(from);
    from.on("error", () => {});
    from.on("data", (chunk) => silent || to.write(chunk));
    from.on("close", () => silent || to.destroy());
  }
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    client.on("error", () => {});
    if (refusing) return void client.destroy();
    if (silent) return void sockets.add(client);
    const upstream = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    client.on("end", () => silent || client.destroy());
    carry(client, upstream);
    carry(upstream, client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  function cut() {
    for (const socket of sockets) socket.destroy();
    sockets.clear();
  }
  return {
    url: url.replace(`:${target.port}/`, `:${server.address().port}/`),
    /** Whether the server sees one of this proxy's connections as coming from that port. */
    hasPort: (port) => [...sockets].some((socket) => !socket.destroyed && socket.localPort === port),
    /** Closes every connection, as a restart of the server would. New ones work. */
    cut,
    /** The same, but new ones are closed too. */
    refuse() {
      refusing = true;
      cut();
    },
    /** From now on nothing gets through, and neither end is told. */
    silence() {
      silent = true;
    },
    mend() {
      cut();
      [silent, refusing] = [false, false];
    },
    close() {
      cut();
      server.close();
    },
  };
}
