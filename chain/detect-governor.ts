import type { GovernorProfile } from "../governance/governor/profile.ts";
import { type Address, type Hex, shortAddress, ZERO_ADDRESS } from "../governance/hex.ts";
import { Refusal } from "../governance/refusal.ts";
import { type ContractReader, readerOf } from "./abi.ts";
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
  // Read first, so that an upgrade in the middle of the probe is noticed afterwards.
  const proxy = await findProxy(chain, address);
  const dialect = await findDialect(governor);
  const kind = (!dialect || !(await isOpenZeppelin(governor))) && (await unsupportedKind(governor));
  if (kind)
    throw new Refusal(
      `${shortAddress(address)} is ${kind}, which Gavel does not support yet. If the DAO also votes on Snapshot, use /dao add-space.`,
    );
  if (!dialect) throw new Refusal(`${shortAddress(address)} ${await whatElse(governor)}`);

  const { probe, family } = dialectOf({ dialect });
  const [{ votesFrom, caveats, features, ...findings }, usual, ownName, ownTimelock] = await Promise.all([
    probe({ chain, address, governor }),
    findClock(chain, governor),
    governor.text("name()"),
    governor.address("timelock()"),
  ]);
  const named = findings.timelock ?? ownTimelock;
  const timelock = named === ZERO_ADDRESS ? null : named;
  const [token, grace] = await Promise.all([
    votesFrom === null ? null : describeToken(chain, votesFrom),
    timelock === null ? null : readerOf(chain, timelock).uint("GRACE_PERIOD()"),
  ]);
  const membership = token && (await readKind(chain, token));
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

/** The governor that a moderator means by an address, which some sites give as its token's. */
export async function governorMeant(chain: Chain, address: Address): Promise<Address> {
  for (const { governorOf } of Object.values(DIALECTS)) {
    const found = await governorOf?.({ chain, address, governor: readerOf(chain, address) });
    if (found) return found;
  }
  return address;
}

async function findDialect(reader: ContractReader): Promise<string | null> {
  const governor = remembering(reader);
  for (const [name, dialect] of Object.entries(DIALECTS)) if (await dialect.recognises(governor)) return name;
  return null;
}

/** Forks ask what their parents ask. */
function remembering(reader: ContractReader): ContractReader {
  const answers = new Map<string, unknown>();
  function once<Answer>(way: string, ask: (signature: string, ...args: unknown[]) => Answer) {
    return (signature: string, ...args: unknown[]) => {
      const key = [way, signature, ...args].join();
      if (!answers.has(key)) answers.set(key, ask(signature, ...args));
      return answers.get(key) as Answer;
    };
  }
  return {
    ...reader,
    has: once("has", reader.has),
    text: once("text", reader.text),
    words: once("words", reader.words),
  };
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
