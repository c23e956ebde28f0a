import { isIP } from "node:net";
import { normalizeIP } from "@fastify/rate-limit";
import type { Visitor } from "../../bot/runtime/visitor.ts";

/** One subscriber gets a /64 of IPv6, and can easily get a /48. */
const IPV6_PREFIXES = [64, 48];

/** The visitor at an address. A trusted proxy may pass on what is no address, and all such count as one. */
export function visitorAt(ip = ""): Visitor {
  const [address = ""] = ip.split("%");
  if (!isIP(address)) return ["unknown"];
  const networks = IPV6_PREFIXES.map((bits) => {
    const network = normalizeIP(address, bits);
    return isIP(network) === 4 ? network : `${network}/${bits}`;
  });
  return [...new Set(networks)];
}
