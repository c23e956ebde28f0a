import { type Chain, requireBlock } from "../../../chain/chain.ts";
import { detectGovernor } from "../../../chain/detect-governor.ts";
import { isRpcFault, Reverted } from "../../../chain/errors.ts";
import { describeChain, findChainId } from "../../../chain/known-chains.ts";
import { findStartBlock } from "../../../chain/start-block.ts";
import { isWiredAlike } from "../../../governance/daos/contracts.ts";
import { inFull } from "../../../governance/daos/dao.ts";
import { historyLack, slowHistoryLack } from "../../../governance/governor/findings.ts";
import { asGovernorDao, type GovernorDao, governorIdentity } from "../../../governance/governor/profile.ts";
import { type Address, type Hex, readAddress } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Context } from "../../runtime/context.ts";
import type { Found, Wanted } from "../source.ts";
import { excessiveCost, MOST_HISTORY_CALLS } from "./sync/history-cost.ts";
import type { Sync } from "./sync/sync.ts";

const namesOf = (chains: Chain[]) => chains.map(({ id }) => describeChain(id).name).join(", ");

function candidates({ chains }: Context, typedChain: string | null): Chain[] {
  const all = chains.list();
  if (all.length === 0)
    throw new Refusal("Gavel cannot reach any chain, which a governor needs. Ask whoever runs it to check RPC_URL.");
  if (!typedChain?.trim()) return all;
  const chain = chains.get(findChainId(typedChain) ?? -1);
  if (chain) return [chain];
  throw new Refusal(`Gavel is connected to ${namesOf(all)}, not that chain. Whoever runs it can add one to RPC_URL.`);
}

/** Of several chains, the one that has code at the address. */
async function chainWith(chains: Chain[], address: Address): Promise<Chain> {
  const codes = await Promise.allSettled(chains.map((chain) => chain.request<Hex>("eth_getCode", [address, "latest"])));
  const silent = chains.filter((_, index) => codes[index]?.status === "rejected");
  const found = chains.filter((_, index) => codes[index]?.status === "fulfilled" && codes[index].value !== "0x");
  if (found.length > 1)
    throw new Refusal(`There is a contract at that address on ${namesOf(found)}. Say which, with the chain option.`);
  if (found[0]) return found[0];
  if (silent.length > 0) throw new Refusal(`Gavel could not ask ${namesOf(silent)} just now. Try again in a minute.`);
  throw new Refusal(`There is no contract at that address on ${namesOf(chains)}. Check that it is the governor's.`);
}

async function costOf(chain: Chain, { profile, startBlock, historyBlock }: GovernorDao, head: number) {
  const to = (historyBlock ?? head) - 1;
  // Asked from block 0 first, which spares most DAOs the search for their start.
  if (to < MOST_HISTORY_CALLS || (startBlock === null && (await excessiveCost(chain, { from: 0, to })) === null)) {
    return null;
  }
  return excessiveCost(chain, { from: startBlock ?? (await findStartBlock(chain, profile.address)) ?? 0, to });
}

/** What a moderator should know of a history that takes very many calls. `null` for any other, or if that is not known. */
async function historyWarning(chain: Chain, dao: GovernorDao, head: number): Promise<string | null> {
  const calls = await costOf(chain, dao, head).catch((error: unknown) => {
    if (isRpcFault(error)) return null;
    throw error;
  });
  if (calls === null) return null;
  return inFull(chain.budget ? slowHistoryLack(calls, chain.budget.hourly * 24) : historyLack(calls));
}

/** `null` if the node does not say. */
export async function hasGovernor(chain: Chain, address: Address): Promise<boolean | null> {
  try {
    if ((await chain.request("eth_getCode", [address, "latest"])) === "0x") return false;
    await detectGovernor(chain, address);
    return true;
  } catch (error) {
    if (error instanceof Refusal || error instanceof Reverted) return false;
    if (isRpcFault(error)) return null;
    throw error;
  }
}

/** Finds the governor that a moderator means, on whichever of the operator's chains it is. */
export async function locateGovernor(context: Context, sync: Pick<Sync, "retry">, wanted: Wanted): Promise<Found> {
  const { fromBlock } = wanted;
  const address = readAddress(wanted.typed);
  const chains = candidates(context, wanted.chain);
  const chain = chains.length === 1 && chains[0] ? chains[0] : await chainWith(chains, address);
  const profile = await detectGovernor(chain, address);
  const head = await requireBlock(chain, "latest");
  if (fromBlock !== null && fromBlock > head.number) {
    throw new Refusal(`The chain is only at block ${head.number}. Give a lower from_block, or leave it out.`);
  }

  return {
    ref: governorIdentity(profile).ref,
    position: head.number,
    time: head.timestamp,

    async save({ audits, daos, records }) {
      const known = (await records.daosAt(address)).find(({ chainId }) => chainId === chain.id)?.contracts;
      const daoId = await daos.add(profile, head.number);
      if (known && !isWiredAlike(known, profile)) await audits.rewire(daoId, profile);
      return daoId;
    },

    async onFollow({ daos, follows }, daoId, { guildId, isNew }) {
      if (fromBlock === null && !isNew) return;
      await daos.startFrom(daoId, fromBlock, { guildId, alone: await follows.isAlone(guildId, daoId) });
    },

    begin(dao) {
      sync.retry(chain.id);
      return historyWarning(chain, asGovernorDao(dao), head.number);
    },
  };
}
