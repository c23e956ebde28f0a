import type { Address, Hex } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { toolCode } from "../tool-code.ts";

/** The price in wei at which a market lists an NFT, or `null` if it does not. */
export async function listedPrice(chain: Chain, market: Address, nft: Address, id: bigint): Promise<bigint | null> {
  const [seller, price] = (await readerOf(chain, market).words("listing(address,uint256)", nft, id)) ?? [];
  return seller && price !== undefined ? price : null;
}

/** Whether a contract runs GavelMarket's code. Any other can answer as it does, and keep both the money and the NFT. */
export async function isGavelMarket(chain: Chain, market: Address): Promise<boolean> {
  const code = await chain.request<Hex>("eth_getCode", [market, "latest"]);
  return withoutMetadata(code) === withoutMetadata(toolCode("GavelMarket", "market").deployedBytecode);
}

/** The compiler appends a hash of the source, comments included, and then that trailer's length. */
function withoutMetadata(code: Hex): Hex {
  return code.slice(0, -2 * (Number.parseInt(code.slice(-4), 16) + 2));
}
