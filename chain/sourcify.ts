import { FunctionFragment, id, toBeHex } from "ethers";
import { z } from "zod";
import type { VerifiedContract } from "../governance/effects/effect.ts";
import { type Address, type Hex, ZERO_ADDRESS } from "../governance/hex.ts";
import { readerOf, toAddress } from "./abi.ts";
import { namedFunction } from "./actions/decode.ts";
import type { Chain } from "./chain.ts";
import { isLocalChain } from "./known-chains.ts";
import { readBody } from "./read-body.ts";

export const PUBLIC_SOURCIFY = "https://sourcify.dev/server";

const TIMEOUT_MS = 10_000;
const MOST_BYTES = 2 * 1024 * 1024;
const MOST_FUNCTIONS = 500;
const MOST_REQUESTS = 32;
const LONGEST_FUNCTION = 1000;
const NAME = /^[\w$]{1,40}/;
const EIP_1967_SLOT = toBeHex(BigInt(id("eip1967.proxy.implementation")) - 1n, 32);

const address = z
  .string()
  .regex(/^0x[\da-f]{40}$/i)
  .toLowerCase();
const refusal = z.object({ customCode: z.string().optional() });
const contract = z.object({
  match: z.string(),
  abi: z.array(z.looseObject({ type: z.string().optional() })).nullish(),
  compilation: z.object({ name: z.string().nullish() }).nullish(),
  proxyResolution: z
    .object({ isProxy: z.boolean().nullish(), implementations: z.array(z.object({ address })).nullish() })
    .nullish(),
});

type Contract = z.output<typeof contract>;

/** Sourcify gave no answer that says anything about the contract. The message holds no URL. */
export class SourcifyUnavailable extends Error {
  override name = "SourcifyUnavailable";
}

/** A POST where there is a `body`. */
export async function askSourcify(
  url: string,
  signal: AbortSignal,
  body?: object,
): Promise<{ status: number; body: unknown }> {
  try {
    const response = await fetch(url, {
      ...(body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) }),
      redirect: "error",
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
    });
    return { status: response.status, body: JSON.parse(`${await readBody(response, MOST_BYTES)}`) };
  } catch {
    throw new SourcifyUnavailable("Sourcify did not answer, or not in JSON.");
  }
}

const hasFallback = ({ abi }: Contract) => (abi ?? []).some(({ type }) => type === "fallback");

/** Those that Gavel can afford to decode. */
function functionsOf({ abi }: Contract): FunctionFragment[] {
  const entries = (abi ?? []).filter(({ type }) => type === "function").slice(0, MOST_FUNCTIONS);
  return entries.flatMap((entry) => {
    try {
      const fragment = FunctionFragment.from(entry);
      const written = fragment.format("full");
      const isSound = written.length <= LONGEST_FUNCTION && namedFunction(FunctionFragment.from(written).format());
      return isSound ? [fragment] : [];
    } catch {
      return [];
    }
  });
}

/** Where a proxy sends its calls. Sourcify does not know Compound's kind, which names its code in a getter. */
async function implementationsOf(chain: Chain, proxy: Address, found: Contract): Promise<Address[]> {
  const resolved = found.proxyResolution?.implementations?.map((each) => each.address) ?? [];
  if (resolved.length > 0 || !hasFallback(found)) return resolved;
  const getter = functionsOf(found).find(
    ({ name, constant, inputs }) => constant && inputs.length === 0 && /^(?!pending).*implementation$/i.test(name),
  );
  const slot = async () =>
    toAddress(BigInt(await chain.request<Hex>("eth_getStorageAt", [proxy, EIP_1967_SLOT, "latest"])));
  const code = (getter && (await readerOf(chain, proxy).address(getter.format()))) || (await slot());
  return code && code !== ZERO_ADDRESS ? [code] : [];
}

export type Sourcify = ReturnType<typeof createSourcify>;

/** Sourcify's API v2: the operator's own, or else the public one, which knows no local chain. */
export function createSourcify(givenUrl: string | undefined) {
  async function fetchContract(chainId: number, at: Address, signal: AbortSignal) {
    const path = `/v2/contract/${chainId}/${at}?fields=abi,compilation,proxyResolution`;
    const { status, body } = await askSourcify((givenUrl ?? PUBLIC_SOURCIFY) + path, signal);
    const { data: found } = contract.safeParse(body);
    const { data: refused } = refusal.safeParse(body);
    if (status === 200 && found) return found;
    if (status === 404 && refused && refused.customCode !== "route_not_found") return "unverified";
    if (status === 400 && refused?.customCode === "unsupported_chain") return "unsupported";
    throw new SourcifyUnavailable(`Sourcify answered ${status}, with no contract. Check SOURCIFY_URL.`);
  }

  /** `left` counts the requests that may still be made for one contract, which also ends a circle of proxies. */
  async function resolve(
    chain: Chain,
    at: Address,
    signal: AbortSignal,
    left: { requests: number },
  ): Promise<VerifiedContract | null> {
    const own = left.requests-- > 0 ? await fetchContract(chain.id, at, signal) : "unverified";
    if (own === "unsupported") return null;
    if (own === "unverified") return { name: null, isProxy: false, functions: {} };

    const behind: (VerifiedContract | null)[] = [];
    for (const code of await implementationsOf(chain, at, own)) behind.push(await resolve(chain, code, signal, left));
    const changing = functionsOf(own).filter(({ constant }) => !constant);
    const onlyForwards = changing.length === 0 && hasFallback(own);
    const isProxy = behind.length > 0 || onlyForwards || own.proxyResolution?.isProxy === true;
    const isVerified = !isProxy || (behind.length > 0 && behind.every((source) => source?.name));
    const name = behind.length === 1 ? behind[0]?.name : NAME.exec(own.compilation?.name ?? "")?.[0];
    // A proxy answers its own functions itself, so they come last and stand.
    const functions = [
      ...behind.flatMap((source) => Object.entries(source?.functions ?? {})),
      ...changing.map((fragment) => [fragment.selector, fragment.format("full")] as const),
    ];
    return { name: isVerified ? (name ?? "Unnamed") : null, isProxy, functions: Object.fromEntries(functions) };
  }

  return {
    covers: (chainId: number) => givenUrl !== undefined || !isLocalChain(chainId),

    /** `null` where Sourcify does not know the chain, which says nothing against the contract. */
    lookUp: (chain: Chain, at: Address, signal: AbortSignal) => resolve(chain, at, signal, { requests: MOST_REQUESTS }),
  };
}
