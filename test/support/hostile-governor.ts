import { localAccount } from "../../sandbox/local-chain.ts";
import { compiled } from "./governors/artifacts.ts";
import { testNode } from "./governors/node.ts";

const ANSWERS = ["honestly", "one byte", "revert", "burn gas", "megabytes"];

/** Deploys a governor that `/dao add` accepts, and that behaves until it is told otherwise. Its ids count from 1. */
export async function deployHostileGovernor(url) {
  const node = testNode(url);
  const { address: owner } = localAccount(18);
  const contract = await node.deploy(owner, await compiled("HostileGovernor"));
  const send = (name, ...args) => contract.send(owner, name, ...args);
  const lastIdIn = ({ logs }) => BigInt(logs.at(-1).data.slice(0, 66));

  const hostile = {
    address: contract.address,
    contract,
    node,
    /** Makes that many proposals in one transaction, and resolves to the last one's id. */
    propose: (count = 1) => send("propose", count).then(lastIdIn),
    /** A `ProposalCreated` of 52 KB that decodes to 20 MB. */
    proposeSharingOffset: () => send("proposeSharingOffset", 300, 32_768).then(lastIdIn),
    /** That many votes in one transaction, which the tally counts. */
    vote: (id, count = 1) => send("castVotes", id, count, true),
    /** The same, but the tally leaves them out. */
    forgeVotes: (id, count = 1) => send("castVotes", id, count, false),
    /** How `state()` answers, as one of `ANSWERS`. With `everywhere`, so do the counter, tallies and deadlines. */
    answer: (how, { everywhere = false } = {}) => send("answerWith", ANSWERS.indexOf(how), everywhere),
    keepPending: (on = true) => send("keepPending", on),
    moveDeadlines: (on = true) => send("moveDeadlines", on),
    claimCount: (count = 2n ** 200n) => send("claimCount", count),
    /** Makes every getter honest again. What it has logged stays. */
    async behave() {
      await hostile.answer("honestly");
      await hostile.keepPending(false);
      await hostile.moveDeadlines(false);
      await hostile.claimCount(0);
    },
  };
  return hostile;
}
