import { readerOf } from "../../chain/abi.ts";
import { hasAllocations } from "../../chain/membership/allocations.ts";
import { numbersOf, readKind } from "../../chain/membership/kind.ts";
import { readJoinTerms } from "../../chain/membership/sale.ts";
import { readStakeTerms, type StakeTerms } from "../../chain/membership/stake.ts";
import { readAccount } from "../../chain/read-account.ts";
import type { VotingToken } from "../../governance/daos/contracts.ts";
import { contractsOf, type Dao, type Member, tokenOf } from "../../governance/daos/dao.ts";
import type { Address } from "../../governance/hex.ts";
import { parseAboveZero, parseAmount } from "../../governance/input/parse-amount.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Intents } from "../links/intent.ts";
import type { Links } from "../links/links.ts";
import { chainOf } from "../runtime/context.ts";
import { type BotContext, sourceOf } from "../sources/source.ts";
import { joinFacts } from "./facts.ts";
import { NO_DELEGATION } from "./intents/delegate.ts";
import { whyNotResign } from "./intents/resign.ts";
import { foundersOutlooks, ownOutlooks, sponsoredOutlook } from "./outlook.ts";
import { readStakes, stakeTermsOf } from "./stakes.ts";

const MYSELF = /^(?:me|self|myself)?$/i;
const EVERYTHING = /^(?:all|max|everything)$/i;

/** Links to get, give up and lend voting power, each handed out only after checking that it can lead somewhere. */
export function createJoining(context: BotContext, links: Links) {
  const { db } = context;

  /** The account that a member names. `null`: whichever signs. */
  async function otherAccount(dao: Dao, typed: string | null): Promise<Address | null> {
    if (typed === null || MYSELF.test(typed.trim())) return null;
    const account = await readAccount(context, chainOf(context, dao), typed);
    const { address, timelock, token } = contractsOf(dao);
    if (![address, timelock, token?.address].includes(account)) return account;
    throw new Refusal("That is one of the DAO's own contracts, not a member's wallet. Give a person's address.");
  }

  async function stakeTerms(dao: Dao): Promise<StakeTerms> {
    const terms = tokenOf(dao) && (await stakeTermsOf(chainOf(context, dao), dao));
    if (terms) return terms;
    throw new Refusal("Gavel knows no way to stake in this DAO. Use /join to see how its votes are got.");
  }

  async function stakesOf(dao: Dao, terms: StakeTerms, member: Member) {
    return readStakes(chainOf(context, dao), terms, await db.wallets.of(member));
  }

  async function invitation(dao: Dao, token: VotingToken, member: Member) {
    const read = numbersOf(chainOf(context, dao), token.address);
    const wallets = await db.wallets.of(member);
    const seats = await Promise.all(wallets.map((account) => read("isMember(address)", account)));
    const count = await read("totalSupply()");
    return { kind: "members" as const, count, seated: wallets.filter((_, index) => seats[index]) };
  }

  return {
    /** How one joins this DAO, with a link where Gavel can do it. */
    async forJoining(dao: Dao, member: Member, typed: { amount: string | null; recipient: string | null }) {
      const token = tokenOf(dao);
      const kind = token && (await readKind(chainOf(context, dao), token));
      if (!token || !kind) return { kind: "foreign" as const };
      const chain = chainOf(context, dao);
      if (kind === "stake") return { kind, terms: await readStakeTerms(chain, token) };
      if (kind === "members") return invitation(dao, token, member);

      const ifOtherUnit = "Say how many you want, not what you would pay. /join alone shows the price.";
      const amount = typed.amount?.trim() ? parseAmount(typed.amount, { ...token, ifOtherUnit }) : null;
      const [recipient, terms] = await Promise.all([otherAccount(dao, typed.recipient), readJoinTerms(chain, token)]);
      const wallets = await db.wallets.of(member);
      const allocated = kind === "token" && amount === null && (await hasAllocations(chain, token.address));
      const outlooks = allocated
        ? await foundersOutlooks(chain, terms, recipient ? [recipient] : wallets, recipient !== null)
        : recipient
          ? [await sponsoredOutlook(chain, terms, amount, recipient)]
          : await ownOutlooks(chain, terms, amount, wallets);
      const link = await links.issue(
        "join",
        { daoId: dao.id, terms, amount, recipient, hasAllocations: allocated },
        member,
      );
      return { kind, facts: joinFacts(terms), recipient, outlooks, link };
    },

    async forStaking(dao: Dao, member: Member, typed: string) {
      const terms = await stakeTerms(dao);
      const amount = parseAboveZero(typed, terms);
      const stakes = await stakesOf(dao, terms, member);
      const link = await links.issue("stake", { daoId: dao.id, terms, amount }, member);
      return { ...stakes, amount, link };
    },

    async forUnstaking(dao: Dao, member: Member, typed: string | null) {
      const terms = await stakeTerms(dao);
      const text = typed?.trim();
      const amount: Intents["unstake"]["amount"] = !text
        ? null
        : EVERYTHING.test(text)
          ? "all"
          : parseAboveZero(text, terms);
      const stakes = await stakesOf(dao, terms, member);
      const link = await links.issue("unstake", { daoId: dao.id, terms, amount }, member);
      return { ...stakes, amount, link };
    },

    async forResigning(dao: Dao, member: Member) {
      const token = tokenOf(dao);
      const kind = token && (await readKind(chainOf(context, dao), token));
      if (!token || kind !== "members") {
        const instead = kind === "stake" ? "Use /unstake." : "Its votes go with its tokens, which you can pass on.";
        throw new Refusal(`This DAO has no seats to resign from. ${instead}`);
      }
      const chain = chainOf(context, dao);
      if (!(await readerOf(chain, token.address).has("leastMembers()"))) {
        throw new Refusal("This DAO's contract lets a member go only by vote. Use /propose member to ask for that.");
      }
      const eligibility = async (account: Address) => ({
        account,
        objection: await whyNotResign(chain, token.address, account),
      });
      const eligibilities = await Promise.all((await db.wallets.of(member)).map(eligibility));
      return { eligibilities, link: await links.issue("resign", { daoId: dao.id }, member) };
    },

    async forDelegating(dao: Dao, member: Member | null, typed: string | null) {
      const { token, address } = dao.contracts ?? {};
      if (!token || !(await readerOf(chainOf(context, dao), token.address).has("delegates(address)", address))) {
        throw new Refusal(NO_DELEGATION);
      }
      const source = sourceOf(context, dao);
      const [delegatee, wallets] = await Promise.all([otherAccount(dao, typed), member ? db.wallets.of(member) : []]);
      const holdings = await Promise.all(
        wallets.map(async (account) => ({ account, ...(await source.holding(context, dao, account)) })),
      );
      return { delegatee, holdings, link: await links.issue("delegate", { daoId: dao.id, delegatee }, member) };
    },
  };
}
