import { Wallet } from "ethers";
import { expect, vi } from "vitest";
import { cardSaying } from "./channel.ts";
import { ask, nextStep } from "./signing.ts";

/** The relayer's key. It has no ETH until a test gives it some. */
export const RELAYER = new Wallet(`0x${"5e".repeat(32)}`);

export function signStep(wallet, { typedData: { domain, types, message } }) {
  const { EIP712Domain, ...own } = types;
  return wallet.signTypedData(domain, own, message);
}

/** Asks for a link's step, which must be free, and signs it. Returns what the page would send. */
export async function signFree(link, wallet) {
  const step = await nextStep(link, wallet.address);
  expect(step, step.refusal ?? step.note).toMatchObject({ kind: "typed-data" });
  return { account: wallet.address, ticket: step.ticket, signature: await signStep(wallet, step) };
}

/** Polls as the page does, until the attempt is confirmed or has failed. */
export function outcomeOf(link, attempt) {
  const ended = async () => {
    const progress = await ask(link, "progress", attempt);
    return progress.state !== "waiting" && progress;
  };
  return vi.waitUntil(ended, { timeout: 30_000, interval: 100 });
}

export const actFree = async (link, wallet) => outcomeOf(link, await signFree(link, wallet));

let opened = 0;

/** Opens a new proposal of a `deployGovernor` DAO. `linkFor` asks Discord for a link to vote on it. */
export async function openProposal(dao, { channel, member }, options = {}) {
  const title = `Motion ${++opened} of many`;
  // Any closer together, and the eleventh would be folded into a digest.
  await dao.node.rpc("evm_increaseTime", 61);
  const proposal = await dao.propose({ description: `# ${title}`, ...options });
  await dao.openVoting(proposal);
  await cardSaying(channel, title, "Voting open\n");
  const linkFor = async (choice, more = {}) =>
    (await member.command(channel, "vote", { proposal: `${proposal.id}`, choice, ...more })).link;
  return { proposal, title, linkFor };
}

/** Restarts a stage's Gavel with these settings. */
export async function reconfigure(stage, settings) {
  await stage.stop();
  Object.assign(stage.env, settings);
  await stage.start();
}

export const sentBy = async (node, address, tag = "latest") =>
  Number(await node.rpc("eth_getTransactionCount", address, tag));
