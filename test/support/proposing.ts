import { hexlify, randomBytes } from "ethers";

/** An address that nobody has used. */
export const someone = () => hexlify(randomBytes(20));

/** Runs `/propose kind`, fills in its form, and returns the reply. */
export async function preview({ member, channel }, kind, options = {}, title = `Proposal ${someone().slice(2, 10)}`) {
  const form = await member.command(channel, `propose ${kind}`, options);
  return member.submit(form, { title, text: "It is worth it." });
}

/** What a reply's form is filled with, by field. */
export function filledIn({ modal }) {
  const entries = modal.components.map(({ component: { custom_id, value, options } }) => [
    custom_id,
    value ?? options?.find((option) => option.default).value ?? "",
  ]);
  return Object.fromEntries(entries);
}

/** The newest proposal in a governor's logs, as the contract itself tells it. */
export async function lastCreated(rpc, address, abi) {
  const topics = [abi.fragments.filter(({ name }) => name === "ProposalCreated").map(({ topicHash }) => topicHash)];
  const logs = await rpc("eth_getLogs", { address, topics, fromBlock: "0x0" });
  return abi.parseLog(logs.at(-1)).args.toArray(true);
}

/** What `/propose kind` says in place of opening its form. */
export async function saidAtOnce({ member, channel }, kind, options) {
  return (await member.command(channel, `propose ${kind}`, options)).text;
}
