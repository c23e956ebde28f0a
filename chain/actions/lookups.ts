import { type GovernorProfile, treasuryOf } from "../../governance/governor.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { readSupply } from "../voting-token.ts";
import type { Spend } from "./spends.ts";
import { type TokenInfo, tokenInfo } from "./token-info.ts";

const MAX_LOOKUPS = 16;

/** What one batch may ask the chain. Each question is asked once, and past a limit the answer is `null`. */
export interface Lookups {
  token(address: Address): Promise<TokenInfo | null>;
  hasCode(address: Address): Promise<boolean | null>;
  /** The treasury's balance: of one id for an ERC-1155, else of the whole asset. */
  holding(asset: Spend["asset"], erc1155Id: bigint | null): Promise<bigint | null>;
  secondsPerBlock(): Promise<number>;
  quorumDenominator(): Promise<bigint | null>;
  /** Of the voting token. */
  supply(): Promise<bigint | null>;
  /** The presale's and the public sale's, where the voting token is Gavel's NFT. */
  salePrices(): Promise<bigint[] | null>;
}

export function createLookups(chain: Chain, profile: GovernorProfile): Lookups {
  const treasury = treasuryOf(profile);
  const { token: votingToken } = profile;
  return {
    token: rationed((address: Address) => tokenInfo(chain, address)),
    hasCode: rationed(
      async (address: Address) => (await chain.request<Hex>("eth_getCode", [address, "latest"])) !== "0x",
    ),
    holding: rationed(async (asset: Spend["asset"], erc1155Id: bigint | null) => {
      if (asset === "native") return BigInt(await chain.request<Hex>("eth_getBalance", [treasury, "latest"]));
      const token = readerOf(chain, asset);
      if (erc1155Id === null) return token.uint("balanceOf(address)", treasury);
      return token.uint("balanceOf(address,uint256)", treasury, erc1155Id);
    }),
    quorumDenominator: rationed(() => readerOf(chain, profile.address).uint("quorumDenominator()")),
    supply: rationed(async () => votingToken && readSupply(chain, votingToken.address)),
    salePrices: rationed(async () => {
      const terms = votingToken && (await readerOf(chain, votingToken.address).words("saleTerms()"));
      return terms?.slice(2, 4) ?? null;
    }),
    async secondsPerBlock() {
      const { own, l1 } = await chain.blockSeconds();
      return profile.clock === "l1-block" ? (l1 ?? own) : own;
    },
  };
}

function rationed<Args extends unknown[], Answer>(ask: (...args: Args) => Promise<Answer>) {
  const answers = new Map<string, Promise<Answer>>();
  return async (...args: Args): Promise<Answer | null> => {
    const key = args.join();
    if (!answers.has(key) && answers.size < MAX_LOOKUPS) answers.set(key, ask(...args));
    return answers.get(key) ?? null;
  };
}
