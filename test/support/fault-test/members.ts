import { id as hashText, toQuantity, zeroPadValue } from "ethers";
import { localAccount } from "../../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../../sandbox/local-dao.ts";
import { testNode } from "../governors/node.ts";
import { deployGovernor } from "../governors.ts";

export const VOTERS = [1, 2, 3, 4, 5, 6].map((index) => localAccount(index).address.toLowerCase());
const [PENDING, ACTIVE, SUCCEEDED, QUEUED] = [0n, 1n, 4n, 5n];
const [AGAINST, FOR, ABSTAIN] = [0, 1, 2];
const HOUR = 3600;
/** Every period is whole hours. With this added to each leap, none ends between reading a state and acting on it. */
const OFF_THE_HOUR = 120;
const CANCELLED_TOPIC = hashText("ProposalCanceled(uint256)");

/** One of Gavel's own DAOs, which counts its ids, and one of OpenZeppelin 4, which hashes them. */
export async function deployDaos(url) {
  const allocations = VOTERS.map((address, index) => ({ address, amount: `${100 + 37 * index}` }));
  const ours = await deployLocalDao(url, { name: "FaultTest", membership: { kind: "token", allocations } });
  const theirs = await deployGovernor(url, "oz4");
  const counted = testNode(url).at(ours.governor.toLowerCase(), { abi: ours.contract.interface.fragments });
  const [alice, bob, witness] = theirs.voters;
  return {
    counted: { name: "counted", governor: counted, voters: VOTERS, proposals: [] },
    hashed: { name: "hashed", governor: theirs.contracts.governor, voters: [alice, bob], witness, proposals: [] },
  };
}

/** The members of both DAOs going about their business. A DAO's `proposals` are the chain's; reorgs make `orphans`. */
export function members(node, { counted, hashed }, { below, pick }) {
  const daos = [counted, hashed];
  const orphans = [];
  let made = 0;

  const read = async ({ governor }, name, ...args) => (await governor.read(name, ...args))[0];
  const step = ({ governor }, name, { args, proposer }) =>
    governor.send(proposer, `${name}(address[],uint256[],bytes[],bytes32)`, ...args);
  const leap = async (hours) => node.reachTime((await node.head()).timestamp + hours * HOUR + OFF_THE_HOUR);

  async function propose(dao) {
    const title = `Motion ${made++}.`;
    const proposer = pick(dao.voters);
    const lists = [[proposer], [0], ["0x"]];
    const { logs, transactionHash } = await dao.governor.send(proposer, "propose", ...lists, title);
    const id = BigInt(logs[0].data.slice(0, 66));
    dao.proposals.push({ id, title, proposer, transactionHash, args: [...lists, hashText(title)] });
    return dao.proposals.at(-1);
  }

  /** In one block, where a node that numbers logs within each transaction gives them all one index. */
  async function vote({ governor }, { id }, voters) {
    await node.rpc("evm_setAutomine", false);
    for (const from of voters) {
      const ballot = [id, pick([FOR, FOR, AGAINST, ABSTAIN]), `Reason ${made++}.`];
      const data = governor.abi.encodeFunctionData("castVoteWithReason", ballot);
      await node.rpc("eth_sendTransaction", { from, to: governor.address, data, gas: toQuantity(500_000) });
    }
    await node.rpc("evm_mine");
    await node.rpc("evm_setAutomine", true);
  }

  async function moveOn(dao, proposal) {
    const state = await read(dao, "state", proposal.id);
    if (state === PENDING && below(12) === 0) await step(dao, "cancel", proposal);
    else if (state === ACTIVE) {
      const voters = [];
      for (const voter of new Set([pick(dao.voters), pick(dao.voters), pick(dao.voters)].slice(below(3)))) {
        if (!(await read(dao, "hasVoted", proposal.id, voter))) voters.push(voter);
      }
      await vote(dao, proposal, voters);
    } else if (state === SUCCEEDED) await step(dao, "queue", proposal);
    else if (state === QUEUED && (await read(dao, "proposalEta", proposal.id)) <= (await node.head()).timestamp) {
      await step(dao, "execute", proposal);
    }
  }

  /**
   * A proposal in each DAO, a leap in time, and a step on the recent ones. The hashed proposal is cancelled or gets
   * the witness's vote only after `beforeTrace`, so all up to there can be hidden and still leave a way to the truth.
   */
  async function act(beforeTrace) {
    await propose(counted);
    const latest = await propose(hashed);
    const cancelled = !beforeTrace && below(12) === 0;
    if (cancelled) await step(hashed, "cancel", latest);
    await leap(12 + below(48));
    for (const dao of daos) for (const proposal of dao.proposals.slice(-8)) await moveOn(dao, proposal);
    await beforeTrace?.();
    if (!cancelled) await vote(hashed, latest, [hashed.witness]);
  }

  /** Acts, lets `meanwhile` pass, and then replaces those blocks with a longer branch on which other things happen. */
  async function reorg(meanwhile) {
    const snapshot = await node.rpc("evm_snapshot");
    const kept = daos.map(({ proposals }) => proposals.length);
    await act();
    await meanwhile();
    const { number: length } = await node.head();
    await node.rpc("evm_revert", snapshot);
    orphans.push(...daos.flatMap(({ proposals }, index) => proposals.splice(kept[index])));
    await act();
    while ((await node.head()).number <= length) await node.rpc("evm_mine");
  }

  return {
    orphans,
    propose,
    act,
    reorg,
    /** Whether this is the log that is sure to tell of a hashed proposal. With no counter, nothing else need. */
    isTrace: ({ address, topics }) =>
      address === hashed.governor.address &&
      (topics[0] === CANCELLED_TOPIC || topics[1] === zeroPadValue(hashed.witness, 32)),
    closeAllVoting: () => leap(14 * 24),
  };
}
