import { Contract, parseEther, toQuantity } from "ethers";
import { expect } from "vitest";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { deployLocalDao, sendAs } from "../../sandbox/local-dao.ts";
import { ask, nextStep } from "./signing.ts";

const CONTRACTS = { token: "GavelToken", nft: "GavelNft", stake: "GavelStake", members: "GavelMembers" };

/** One of our DAOs, followed by a server of its own. */
export async function launch(stage, membership, more = {}) {
  const dao = await deployLocalDao(stage.chain.url, { name: "Orchard", membership, ...more });
  const { node } = dao;
  const token = new Contract(dao.token, (await loadArtifact(CONTRACTS[membership.kind])).abi, node);
  const { channel, member, guild } = await stage.server(dao.governor);

  const send = (from, { to, data, value }) => node.send("eth_sendTransaction", [{ from, to, data, value }]);
  return {
    dao,
    node,
    token,
    guild,
    channel,
    member,
    send,
    command: (name, options) => member.command(channel, name, options),

    /** Does what only a passed proposal can, without the vote. */
    async decide(name, ...args) {
      await node.send("hardhat_impersonateAccount", [dao.timelock]);
      await sendAs(node, dao.timelock, token, name, ...args);
    },

    /** A new unlocked account with this much ETH. */
    async newcomer(ether = "10") {
      const account = `0x${crypto.randomUUID().replaceAll("-", "").padEnd(40, "a")}`;
      await node.send("hardhat_impersonateAccount", [account]);
      await node.send("hardhat_setBalance", [account, toQuantity(parseEther(ether))]);
      return account;
    },

    /** Takes a link to its end. Returns the label of each button pressed, then the last message. */
    async walk(link, account) {
      const said = [];
      for (;;) {
        const step = await nextStep(link, account, { paid: true });
        if (!step.kind) return [...said, step.refusal ?? step.message];
        said.push(step.label);
        const progress = await settled(link, { account, ticket: step.ticket, hash: await send(account, step) });
        if (progress.state !== "continue") return [...said, progress.message];
      }
    },
  };
}

async function settled(link, attempt) {
  let progress: { state: string; message: string };
  const poll = async () => {
    progress = await ask(link, "progress", attempt);
    return progress.state;
  };
  await expect.poll(poll).toMatch(/continue|confirmed|failed/);
  return progress;
}
