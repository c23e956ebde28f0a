import type { GovernorProfile } from "../governance/governor/profile.ts";
import { type Address, type Hex, shortAddress, ZERO_ADDRESS } from "../governance/hex.ts";
import { inParts } from "../governance/in-parts.ts";
import { Refusal } from "../governance/refusal.ts";
import { type ContractReader, readerOf } from "./abi.ts";
import { askingOnce, inAdvance } from "./ask-once.ts";
import type { Chain } from "./chain.ts";
import { DIALECTS, dialectOf, KNOWN_GOVERNORS } from "./dialects/dialects.ts";
import { knownDaoAt } from "./dialects/known-daos.ts";
import { isOpenZeppelin } from "./dialects/openzeppelin-probe.ts";
import { unsupportedKind } from "./dialects/unsupported.ts";
import { findClock } from "./governor-clock.ts";
import { describeChain } from "./known-chains.ts";
import { readKind } from "./membership/kind.ts";
import { findProxy } from "./proxy-code.ts";
import { describeToken } from "./voting-token.ts";

/** Dialects are tried in groups, since asking about all at once would cost the usual ones many calls for nothing. */
const DIALECTS_AT_ONCE = 4;

/** Learns what kind of governor is at `address`. Throws a `Refusal` that says what is there instead. */
export function detectGovernor(chain: Chain, address: Address): Promise<GovernorProfile> {
  return probeAt(askingOnce(chain), address.toLowerCase());
}

/** The same for the governor that a moderator means by an address, which some sites give as its token's. */
export async function detectMeant(given: Chain, typed: Address): Promise<GovernorProfile> {
  const chain = askingOnce(given);
  inAdvance(readCode(chain, typed.toLowerCase()));
  return probeAt(chain, (await governorMeant(chain, typed)).toLowerCase());
}

async function readCode(chain: Chain, address: Address) {
  const proxy = inAdvance(findProxy(chain, address));
  const code = await chain.request<Hex>("eth_getCode", [address, "latest"]);
  if (code === "0x" || code.startsWith("0xef0100")) {
    throw new Refusal(
      `No contract is deployed at ${shortAddress(address)} on ${describeChain(chain.id).name}. ` +
        "It may be a wallet, or a governor on another chain. Check the address and the chain.",
    );
  }
  return proxy;
}

/** `chain` asks nothing twice, so what is asked in advance costs no call later. */
async function probeAt(chain: Chain, address: Address): Promise<GovernorProfile> {
  const governor = readerOf(chain, address);
  // Read first, so that an upgrade in the middle of the probe is noticed afterwards.
  const proxy = await readCode(chain, address);
  const common = inAdvance(
    Promise.all([findClock(chain, governor), governor.text("name()"), governor.address("timelock()")]),
  );
  inAdvance(Promise.all([governor.has("COUNTING_MODE()"), governor.has("votingPeriod()")]));
  const dialect = await findDialect(governor);
  const kind = (!dialect || !(await isOpenZeppelin(governor))) && (await unsupportedKind(governor));
  if (kind)
    throw new Refusal(
      `${shortAddress(address)} is ${kind}, which Gavel does not support yet. If the DAO also votes on Snapshot, use /dao add-space.`,
    );
  if (!dialect) throw new Refusal(`${shortAddress(address)} ${await whatElse(governor)}`);

  const { probe, family } = dialectOf({ dialect });
  const [{ votesFrom, caveats, features, ...findings }, [usual, ownName, ownTimelock]] = await Promise.all([
    probe({ chain, address, governor }),
    common,
  ]);
  const named = findings.timelock ?? ownTimelock;
  const timelock = named === ZERO_ADDRESS ? null : named;
  const [token, ownKind, grace] = await Promise.all([
    votesFrom === null ? null : describeToken(chain, votesFrom),
    votesFrom === null ? null : readKind(chain, { address: votesFrom }),
    timelock === null ? null : readerOf(chain, timelock).uint("GRACE_PERIOD()"),
  ]);
  const membership = token && ownKind;
  const known = knownDaoAt(chain.id, address);
  const alias = ownName?.trim();
  const name = known?.name ?? (findings.name?.trim() || alias || `Governor ${shortAddress(address)}`);

  return {
    ...findings,
    chainId: chain.id,
    address,
    dialect,
    ...(family && { family }),
    name,
    ...(alias && alias !== name && { alias }),
    clock: findings.clock ?? usual.clock,
    token,
    timelock,
    ...(known?.vaults && { vaults: known.vaults }),
    proxy,
    caveats: [
      ...caveats,
      ...(token ? [] : ["token" as const]),
      ...(findings.clock || usual.certain ? [] : ["clock" as const]),
    ],
    features: { ...features, membership, graceSeconds: grace === null ? null : Number(grace) },
  };
}

async function governorMeant(chain: Chain, address: Address): Promise<Address> {
  for (const { governorOf } of Object.values(DIALECTS)) {
    const found = await governorOf?.({ chain, address, governor: readerOf(chain, address) });
    if (found) return found;
  }
  return address;
}

async function findDialect(governor: ContractReader): Promise<string | null> {
  for (const group of inParts(Object.entries(DIALECTS), DIALECTS_AT_ONCE)) {
    const asked = group.map(([name, dialect]) => ({ name, isIt: inAdvance(dialect.recognises(governor)) }));
    for (const { name, isIt } of asked) if (await isIt) return name;
  }
  return null;
}

async function whatElse(contract: ContractReader): Promise<string> {
  const [minDelay, grace, admin, symbol, balance, owners] = await Promise.all([
    contract.has("getMinDelay()"),
    contract.has("GRACE_PERIOD()").then((has) => has || contract.has("gracePeriod()")),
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
