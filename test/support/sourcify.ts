import { once } from "node:events";
import { createServer } from "node:http";
import { getAddress, isAddress } from "ethers";

const FIELDS = ["abi", "compilation", "compilation.name", "proxyResolution"];

/** A stand-in for the contract lookup of Sourcify's API v2, with the refusals that its specification names. */
export async function startSourcify() {
  const contracts = new Map();
  const sourcify = {
    url: "",
    /** The address in each request. */
    asked: [],
    chains: [31337],
    /** A status to answer every request with, or "hang". */
    trouble: null,
    verify(address, name, abi, implementations = []) {
      contracts.set(address.toLowerCase(), { name, abi, implementations });
    },
    close: () => once(server.close().closeAllConnections() ?? server, "close"),
  };

  function answer({ pathname, searchParams }) {
    const [, chainId, address] = /^\/server\/v2\/contract\/(\d+)\/([^/]+)$/.exec(pathname) ?? [];
    const fields = searchParams.get("fields")?.split(",") ?? [];
    if (!chainId) return [404, { customCode: "route_not_found" }];
    sourcify.asked.push(address.toLowerCase());
    if (sourcify.trouble) return [sourcify.trouble, { customCode: "internal_error" }];
    if (!isAddress(address) || fields.some((field) => !FIELDS.includes(field)))
      return [400, { customCode: "invalid_parameter" }];
    if (!sourcify.chains.includes(Number(chainId))) return [400, { customCode: "unsupported_chain" }];

    const found = contracts.get(address.toLowerCase());
    const match = found ? "exact_match" : null;
    const least = { match, creationMatch: match, runtimeMatch: match, chainId, address: getAddress(address) };
    if (!found) return [404, least];
    const implementations = found.implementations.map((code) => ({ address: getAddress(code) }));
    const isProxy = implementations.length > 0;
    const all = {
      abi: found.abi,
      compilation: { name: found.name },
      proxyResolution: { isProxy, proxyType: isProxy ? "EIP1967Proxy" : null, implementations },
    };
    const chosen = fields.map((field) => field.split(".")[0]).map((field) => [field, all[field]]);
    return [200, { ...least, ...Object.fromEntries(chosen) }];
  }

  const server = createServer((request, response) => {
    const [status, body] = answer(new URL(request.url, sourcify.url));
    if (status !== "hang") response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  sourcify.url = `http://127.0.0.1:${server.address().port}/server`;
  return sourcify;
}
