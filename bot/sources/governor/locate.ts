import { inAdvance } from "../../../chain/ask-once.ts";
import { type Chain, requireBlock } from "../../../chain/chain.ts";
import { detectGovernor, detectMeant } from "../../../chain/detect-governor.ts";
import { isRpcFault, Reverted } from "../../../chain/errors.ts";
import { describeChain, findChainId } from "../../../chain/known-chains.ts";
import { findStartBlock } from "../../../chain/start-block.ts";
import { inFull } from "../../../governance/daos/dao.ts";
import { historyLack, slowHistoryLack } from "../../../governance/governor/findings.ts";
import { asGovernorDao, type GovernorDao, governorIdentity } from "../../../governance/governor/profile.ts";
import type { Address, Hex } from "../../../governance/hex.ts";
import { Refusal, refuseIf } from "../../../governance/refusal.ts";
import { paragraph } from "../../../governance/text/format.ts";
import type { Context } from "../../runtime/context.ts";
import type { Found, Wanted } from "../source.ts";
import { readTyped } from "./read-typed.ts";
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

async function findGovernor(chains: Chain[], address: Address) {
  const chain = chains.length === 1 && chains[0] ? chains[0] : await chainWith(chains, address);
  const head = inAdvance(requireBlock(chain, "latest"));
  return { chain, profile: await detectMeant(chain, address), head: await head };
}

/** Finds the governor that a moderator means, on whichever of the operator's chains it is. */
export async function locateGovernor(context: Context, sync: Pick<Sync, "retry">, wanted: Wanted): Promise<Found> {
  const { fromBlock } = wanted;
  const named = readTyped(wanted.typed);
  const isAway = named.chainId !== null && !context.chains.get(named.chainId);
  const away = isAway && `That is on ${describeChain(named.chainId ?? 0).name}, to which Gavel is not connected.`;
  const refuseAway = () => refuseIf(away ? `${away} Whoever runs it can add that chain to RPC_URL.` : null);
  if (named.isSure) refuseAway();
  const chains = candidates(
    context,
    wanted.chain?.trim() || (isAway || named.chainId === null ? null : `${named.chainId}`),
  );
  const { chain, profile, head } = await findGovernor(chains, named.address).catch((error: unknown) => {
    if (error instanceof Refusal && !wanted.chain) refuseAway();
    throw error;
  });
  const { address } = profile;
  if (fromBlock !== null && fromBlock > head.number) {
    throw new Refusal(`The chain is only at block ${head.number}. Give a lower from_block, or leave it out.`);
  }

  return {
    ref: governorIdentity(profile).ref,
    position: head.number,
    time: head.timestamp,

    async save({ audits, daos, records }) {
      const known = (await records.daosAt(address)).find(({ chainId }) => chainId === chain.id);
      const daoId = await daos.add(profile, head.number);
      if (known) await audits.rewire(daoId, asGovernorDao(known).profile, profile);
      return daoId;
    },

    async onFollow({ daos, follows }, daoId, { guildId, isNew }) {
      if (fromBlock === null && !isNew) return;
      await daos.startFrom(daoId, fromBlock, { guildId, alone: await follows.isAlone(guildId, daoId) });
    },

    async begin(dao) {
      sync.retry(chain.id);
      const elsewhere = away && !wanted.chain && `${away} This is the governor that it found at the same address.`;
      return paragraph(elsewhere, await historyWarning(chain, asGovernorDao(dao), head.number)) || null;
    },
  };
}
