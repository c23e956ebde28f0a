import { randomBytes } from "node:crypto";
import type { Chain } from "../../../chain/chain.ts";
import { describeChain } from "../../../chain/known-chains.ts";
import { signInMessage } from "../../../chain/sign-in/message.ts";
import { verifySignIn } from "../../../chain/sign-in/verify-sign-in.ts";
import type { Challenge } from "../../../db/stores/links.ts";
import type { Member } from "../../../governance/daos/dao.ts";
import { type Address, type Hex, shortAddress } from "../../../governance/hex.ts";
import { Refusal } from "../../../governance/refusal.ts";
import type { Progress } from "../../../governance/signing/signing.ts";
import type { Context } from "../../runtime/context.ts";
import type { IntentHandler, Link } from "../intent.ts";
import { Over } from "../signing.ts";

const KEY_MS = 15 * 60_000;
/** A multisig's owners may take days to sign. */
const CONTRACT_MS = 7 * 86_400_000;
const MAX_CHALLENGES = 20;
const MAX_WALLETS = 10;
const START_AGAIN = "Use /link to get a new one.";

const alreadyUsed = () => new Over("Already used", `This link has already been used. ${START_AGAIN}`);

function memberOf({ member }: Link<"sign-in">): Member {
  if (!member) throw new TypeError("A sign-in link is always made for a member.");
  return member;
}

/** An account with an EIP-7702 delegation has code, but still signs with its key. */
async function isContract(chain: Chain | undefined, account: Address): Promise<boolean> {
  // A key can sign in while the node is down.
  const code = (await chain?.request<Hex>("eth_getCode", [account, "latest"]).catch(() => "0x")) ?? "0x";
  return code !== "0x" && !code.startsWith("0xef0100");
}

/** Sign-In-With-Ethereum. The server writes the message and keeps it, so the page can choose nothing in it. */
export function signInIntent({ db, chains, now }: Context, publicUrl: string): IntentHandler<"sign-in"> {
  const site = { domain: new URL(publicUrl).host, uri: publicUrl };

  /** A smart wallet can have other owners elsewhere, so it signs in on a chain where the server has a DAO. */
  async function chainIdsFor({ guildId }: Member): Promise<number[]> {
    const followed = (await db.follows.inServer(guildId)).map(({ dao }) => dao.chainId);
    return followed.length > 0 ? [...new Set(followed)] : chains.list().map(({ id }) => id);
  }

  async function issue(link: Link<"sign-in">, account: Address, chainId: number): Promise<Challenge> {
    const { name, serverName, userId, guildId } = memberOf(link);
    const patient = await isContract(chains.get(chainId), account);
    const nonce = randomBytes(16).toString("hex");
    const expiresAt = now() + (patient ? CONTRACT_MS : KEY_MS);
    const statement = `Link this wallet to Discord user ${name} (${userId}) in server ${serverName} (${guildId}).`;
    const times = { issuedAt: new Date(now()), expiresAt: new Date(expiresAt) };
    const message = signInMessage({ ...site, ...times, address: account, chainId, nonce, statement });
    const challenge = { nonce, account, chainId, message, patient, expiresAt };
    await db.links.addChallenge(link.id, challenge);
    return challenge;
  }

  const linked = (member: Member, account: Address): Progress => ({
    state: "confirmed",
    message: `${shortAddress(account)} is now linked to ${member.name}.`,
  });

  /** `null` until the link is used. The answer to a repeat, as after a lost reply, holds while the wallet stays linked. */
  async function usedBy(
    member: Member,
    issued: (Challenge & { used: boolean })[],
    isRepeat: (used: Challenge) => boolean,
  ): Promise<Progress | null> {
    const used = issued.find((challenge) => challenge.used);
    if (!used) return null;
    if (isRepeat(used) && (await db.wallets.of(member)).includes(used.account)) return linked(member, used.account);
    throw alreadyUsed();
  }

  async function verify({ message, nonce, chainId }: Challenge, signature: Hex): Promise<Address> {
    const chain = chains.get(chainId);
    const signIn = { message, signature, expected: { ...site, nonce, chainId }, now: new Date(now()) };
    return verifySignIn(chain ? { ...signIn, chain } : signIn);
  }

  return {
    lifetimeSeconds: KEY_MS / 1000,

    async extendedUntil(link) {
      const waiting = (await db.links.challenges(link.id)).filter(({ patient, used }) => patient && !used);
      return Math.max(0, ...waiting.map(({ expiresAt }) => Math.floor(expiresAt / 1000)));
    },

    async view(link) {
      const isUsed = (await db.links.challenges(link.id)).some(({ used }) => used);
      const message = "This link was used to link a wallet. Use /me to see yours, or /link to add another.";
      const about = link.intent.pollKey && (await db.proposals.get(link.intent.pollKey));
      return {
        ...(about && { about }),
        outcome: isUsed ? { state: "confirmed", over: "link", message } : undefined,
        heading: "Link your wallet",
        subject: "Sign a message to show that the wallet is yours. It is free, and gives nobody access to your funds.",
        facts: [],
        actions: [],
        simulation: null,
        caution: "Go on only if this is your own Discord account and you asked for this link yourself.",
        chains: (await chainIdsFor(memberOf(link))).map(describeChain),
      };
    },

    async next(link, { account, chainId: walletChainId }) {
      const issued = await db.links.challenges(link.id);
      const done = await usedBy(memberOf(link), issued, (used) => used.account === account);
      if (done) return { ...done, title: "Already done" };
      const chainIds = await chainIdsFor(memberOf(link));
      const chainId = chainIds.includes(walletChainId) ? walletChainId : (chainIds[0] ?? walletChainId);
      let challenge: Challenge | undefined = issued.find(
        (c) => c.account === account && c.chainId === chainId && c.expiresAt > now(),
      );
      if (!challenge && (issued.length >= MAX_CHALLENGES || link.expiresAt * 1000 <= now())) {
        throw new Over("Expired", `This link cannot start another sign-in. ${START_AGAIN}`);
      }
      challenge ??= await issue(link, account, chainId);
      const note = challenge.patient ? "This smart wallet's owners have 7 days to sign. Come back to this page." : null;
      return { kind: "message", label: "Sign in", note, ticket: challenge.nonce, message: challenge.message };
    },

    async progress(link, { account: named, ticket, signature = "0x" }) {
      const member = memberOf(link);
      const isRepeat = ({ nonce, account }: Challenge) => nonce === ticket && account === named;
      const issued = await db.links.challenges(link.id);
      const done = await usedBy(member, issued, isRepeat);
      if (done) return done;
      const challenge = issued.find(({ nonce }) => nonce === ticket);
      if (!challenge) throw new Refusal(`That sign-in was not started from this link. ${START_AGAIN}`);
      let account: Address;
      try {
        account = await verify(challenge, signature);
      } catch (error) {
        // A Safe answers `0x` at once, and the signature becomes valid when its owners approve on chain.
        const awaited =
          error instanceof Refusal && challenge.patient && signature === "0x" && challenge.expiresAt > now();
        if (awaited) return { state: "waiting", message: "Waiting for the wallet's owners to approve the sign-in." };
        throw error;
      }

      const isFirst = await db.transaction(async ({ links, wallets, roles, reminders }) => {
        if (!(await links.spend(link.id, ticket))) return false;
        const formerOwner = await wallets.ownerOf(member.guildId, account);
        await wallets.link(member, account, now());
        if ((await wallets.of(member)).length > MAX_WALLETS) {
          throw new Refusal(`You can link up to ${MAX_WALLETS} wallets. Use /unlink to make room, then sign again.`);
        }
        if (formerOwner && formerOwner.userId !== member.userId) {
          await roles.checks.mark(formerOwner, now());
          await reminders.takeovers.add(formerOwner, account, now());
        }
        await reminders.takeovers.undo(member, account);
        await roles.checks.mark(member, now());
        await reminders.messages.reconsider(member);
        return true;
      });
      if (isFirst) return linked(member, account);
      const progress = await usedBy(member, await db.links.challenges(link.id), isRepeat);
      if (!progress) throw alreadyUsed();
      return progress;
    },

    traceOf: () => null,
    usedTo: async () => "link a wallet",
  };
}
