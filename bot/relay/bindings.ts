import type { Contracts } from "../../governance/daos/contracts.ts";
import type { Address } from "../../governance/hex.ts";
import type { BotContext } from "../sources/source.ts";
import { locate, readEvidence, recordOf, type Verdict } from "./locate.ts";
import { bareAddresses, type ListedDao, type RelayOptions } from "./options.ts";

const ASK_AGAIN_MS = 30_000;

/** A verdict stands while the chains that answer, and those on which the address is followed, stay the same. */
interface Inquiry {
  grounds: string;
  until: number;
  verdict: Promise<Verdict>;
}

export type Bindings = ReturnType<typeof createBindings>;

/** Binds each address that the operator listed with no chain to one chain, for good, when it is first needed. */
export function createBindings({ db, chains, log, uptime, sources }: BotContext, options: RelayOptions) {
  const bound = new Map<Address, number>();
  const inquiries = new Map<Address, Inquiry>();
  const told = new Map<Address, string>();
  let noted: Promise<void> | null = null;

  const isAt = sources.find((source) => source.isAt)?.isAt ?? (async () => false);

  async function noteFollows(): Promise<void> {
    for (const address of bareAddresses(options)) {
      const [only, other] = await db.relays.chainsFollowing(address);
      await db.settings.keep(recordOf(address).first, only === undefined || other ? "" : `${only}`);
    }
  }

  /** Records where each address is followed as it is first listed. Any server may add to that later. */
  function noteListing(): Promise<void> {
    noted ??= noteFollows().catch((error: unknown) => {
      noted = null;
      throw error;
    });
    return noted;
  }

  async function record(address: Address, verdict: Verdict): Promise<Verdict> {
    const names = recordOf(address);
    if (verdict.state === "ambiguous") await db.settings.set(names.first, "");
    // Another process may have bound it first.
    if (verdict.state === "bound")
      bound.set(address, Number(await db.settings.keep(names.bound, `${verdict.chainId}`)));
    if (told.get(address) !== verdict.text) log[verdict.state === "bound" ? "info" : "warn"](verdict.text);
    told.set(address, verdict.text);
    return verdict;
  }

  async function chainOf(address: Address): Promise<number | null> {
    const known = bound.get(address);
    if (known !== undefined) return known;
    await noteListing();
    const evidence = await readEvidence(db, address);
    const grounds = JSON.stringify([evidence, chains.endpoints().map(({ chainId }) => chainId)]);
    let inquiry = inquiries.get(address);
    if (inquiry?.grounds !== grounds || uptime() >= inquiry.until) {
      const verdict = locate(chains, address, evidence, isAt).then((found) => record(address, found));
      inquiry = { grounds, until: uptime() + ASK_AGAIN_MS, verdict };
      inquiries.set(address, inquiry);
    }
    const { chainId, unanswered } = await inquiry.verdict.catch((error: unknown) => {
      inquiries.delete(address);
      throw error;
    });
    if (!unanswered) inquiry.until = Infinity;
    return bound.get(address) ?? chainId;
  }

  return {
    noteListing,

    async isListed(list: ListedDao[], dao: Pick<Contracts, "chainId" | "address">): Promise<boolean> {
      const listed = list.filter(({ address }) => address === dao.address).map(({ chainId }) => chainId);
      return listed.includes(dao.chainId) || (listed.includes(null) && (await chainOf(dao.address)) === dao.chainId);
    },

    /** Whether any of a list is on this chain, or may yet be bound to it. */
    mayBeOn: (list: ListedDao[], id: number) =>
      list.some(({ chainId, address }) => (chainId ?? bound.get(address) ?? id) === id),
  };
}
