import type { DialectName, GovernorProfile } from "../governance/governor/profile.ts";
import { type Address, type Hex, shortAddress, ZERO_ADDRESS } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import { type ContractReader, readerOf } from "./abi.ts";
import type { Chain } from "./chain.ts";
import { DIALECTS, KNOWN_GOVERNORS } from "./dialects/dialects.ts";
import { findClock } from "./governor-clock.ts";
import { describeChain } from "./known-chains.ts";
import { readKind } from "./membership/kind.ts";
import { describeToken } from "./voting-token.ts";

/** Learns what kind of governor is at `address`. Throws a `Refusal` that says what is there instead. */
export async function detectGovernor(chain: Chain, typed: Address): Promise<GovernorProfile> {
  const address = typed.toLowerCase();
  const governor = readerOf(chain, address);
  const code = await chain.request<Hex>("eth_getCode", [address, "latest"]);
  if (code === "0x" || code.startsWith("0xef0100")) {
    throw new Refusal(
      `No contract is deployed at ${shortAddress(address)} on ${describeChain(chain.id).name}. ` +
        "It may be a wallet, or a governor on another chain. Check the address and the chain.",
    );
  }
  const dialect = await findDialect(governor);
  if (!dialect) throw new Refusal(`${shortAddress(address)} ${await whatElse(governor)}`);

  const [{ votesFrom, caveats, features, ...findings }, { clock, certain }, name, named] = await Promise.all([
    DIALECTS[dialect].probe({ chain, address, governor }),
    findClock(chain, governor),
    governor.text("name()"),
    governor.address("timelock()"),
  ]);
  const timelock = named === ZERO_ADDRESS ? null : named;
  const [token, grace] = await Promise.all([
    votesFrom === null ? null : describeToken(chain, votesFrom),
    timelock === null ? null : readerOf(chain, timelock).uint("GRACE_PERIOD()"),
  ]);
  const membership = token && (await readKind(chain, token));
  return {
    ...findings,
    chainId: chain.id,
    address,
    dialect,
    name: name?.trim() || `Governor ${shortAddress(address)}`,
    clock,
    token,
    timelock,
    caveats: [...caveats, ...(token ? [] : ["token" as const]), ...(certain ? [] : ["clock" as const])],
    features: { ...features, membership, graceSeconds: grace === null ? null : Number(grace) },
  };
}

async function findDialect(governor: ContractReader): Promise<DialectName | null> {
  for (const name of Object.keys(DIALECTS) as DialectName[]) {
    if (await DIALECTS[name].recognises(governor)) return name;
  }
  return null;
}

async function whatElse(contract: ContractReader): Promise<string> {
  const [minDelay, grace, admin, symbol, balance, owners] = await Promise.all([
    contract.has("getMinDelay()"),
    contract.has("GRACE_PERIOD()"),
    contract.address("admin()"),
    contract.has("symbol()"),
    contract.has("balanceOf(address)", `0x${"1".repeat(40)}`),
    contract.has("getThreshold()"),
  ]);
  const instead = "Give the address of the DAO's governor, the contract where proposals are made.";
  if (grace && admin) return `is a timelock, not a governor. Its admin is ${admin}, which is probably the governor.`;
  if (minDelay || grace) return `is a timelock, which holds a DAO's funds, not a governor. ${instead}`;
  if (symbol && balance) return `is a token, not a governor. ${instead}`;
  if (owners) return `is a Safe multisig, not a governor. ${instead}`;
  return `is a contract, but not a governor that Gavel knows: ${KNOWN_GOVERNORS}. ${instead}`;
}
