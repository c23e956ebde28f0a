import type { Holding, VotingToken } from "../governance/daos/contracts.ts";
import type { Address } from "../governance/hex.ts";
import { encodeCall, readerOf } from "./abi.ts";
import type { Chain } from "./chain.ts";
import { readJustPast } from "./governor-clock.ts";
import { readDomain, type SignableCall, type Struct, signableByKey } from "./typed-data.ts";

const ERC721_INTERFACE = "0x80ac58cd";
/** A `uint256` has 78 digits, so a token that claims more decimals is not telling us its decimals. */
const MOST_DECIMALS = 77n;
const DELEGATION: Struct = {
  name: "Delegation",
  fields: { delegatee: "address", nonce: "uint256", expiry: "uint256" },
};

/** `null` where votes come from something that is no token, such as a vault, whose unit we would have to guess. */
export async function describeToken(chain: Chain, address: Address): Promise<VotingToken | null> {
  const token = readerOf(chain, address);
  const [isNft, decimals, named] = await Promise.all([
    token.uint("supportsInterface(bytes4)", ERC721_INTERFACE),
    token.uint("decimals()"),
    token.text("symbol()"),
  ]);
  const symbol = named?.trim() || "votes";
  if (isNft === 1n) return { address, symbol, decimals: 0, standard: "erc721" };
  if (decimals === null || decimals > MOST_DECIMALS) return null;
  return { address, symbol, decimals: Number(decimals), standard: "erc20" };
}

/** Reads both OpenZeppelin's `getVotes` and Compound's `getCurrentVotes`, as either token can serve either governor. */
export async function readHolding(chain: Chain, address: Address, account: Address): Promise<Holding> {
  const token = readerOf(chain, address);
  const [balance, votes, delegate] = await Promise.all([
    token.uint("balanceOf(address)", account),
    token.uint("getVotes(address)", account).then((votes) => votes ?? token.uint("getCurrentVotes(address)", account)),
    token.address("delegates(address)", account),
  ]);
  return { balance, votes, delegate };
}

/** An ERC-721 need not have `totalSupply`, but one that votes knows the supply of a moment ago. */
export async function readSupply(chain: Chain, address: Address): Promise<bigint | null> {
  const token = readerOf(chain, address);
  const supply = await token.uint("totalSupply()");
  return supply ?? readJustPast(chain, address, "getPastTotalSupply(uint256)");
}

/** The token's `delegateBySig`, which is the same in OpenZeppelin's and Compound's. */
export async function signableDelegation(
  chain: Chain,
  token: Address,
  { account, delegate, expiry }: { account: Address; delegate: Address; expiry: number },
): Promise<SignableCall | null> {
  const [domain, nonce] = await Promise.all([
    readDomain(chain, token),
    readerOf(chain, token).uint("nonces(address)", account),
  ]);
  if (!domain || nonce === null) return null;
  const message = { delegatee: delegate, nonce: `${nonce}`, expiry };
  return signableByKey(chain, account, { domain, struct: DELEGATION, message }, ({ v, r, s }) => ({
    to: token,
    data: encodeCall("delegateBySig(address,uint256,uint256,uint8,bytes32,bytes32)", [
      delegate,
      nonce,
      expiry,
      v,
      r,
      s,
    ]),
  }));
}
