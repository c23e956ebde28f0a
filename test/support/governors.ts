import { AbiCoder, concat, HDNodeWallet, keccak256, toBeHex, toQuantity, toUtf8Bytes } from "ethers";
import type { BasicChoice, BasicTally } from "../../governance/ballots/basic.ts";
import type { CreatedProposal } from "../../governance/governor/proposal.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { type Deployed, type Receipt, testNode } from "./governors/node.ts";
import { RECIPES, STAND_INS } from "./governors/variants.ts";

export type Variant = keyof typeof RECIPES;
export const VARIANTS = Object.keys(RECIPES) as Variant[];
export type TestDao = Awaited<ReturnType<typeof deployGovernor>>;

export const TREASURY_WEI = 10n ** 19n;
/** What a proposal pays to the DAO's `payee` unless it is given actions of its own. */
export const PAYMENT_WEI = 10n ** 17n;

const MNEMONIC = "test test test test test test test test test test test junk";
const ACCOUNTS = HDNodeWallet.fromPhrase(MNEMONIC, undefined, "m/44'/60'/0'/0");
const wallets = new Map(
  [1, 2, 3, 4, 5, 19].map((i) => ACCOUNTS.deriveChild(i)).map((w) => [w.address.toLowerCase(), w]),
);
const [alice, bob, carol, holder, stranger, deployer] = [...wallets.keys()] as [
  string,
  string,
  string,
  string,
  string,
  string,
];
const SUPPORT = { against: 0, for: 1, abstain: 2 };

/** The key of one of a test DAO's accounts, for signing. */
export function walletOf(address: string): HDNodeWallet {
  const wallet = wallets.get(address.toLowerCase());
  if (!wallet) throw new Error(`${address} is not one of the test accounts.`);
  return wallet;
}

/** The clock of the `arbitrum` variant. Give it to the RPC proxy as `l1BlockNumber`, and read through that proxy. */
export function l1BlockNumber(block: number): number {
  return 20_000_000 + Math.floor(block / 4);
}

/**
 * Deploys a third-party DAO on the Hardhat chain at `url`, with 10 ETH in its treasury. Its three `voters` (Hardhat's
 * accounts 1 to 3) have 5, 3 and 2 shares of voting power, and can all propose. The quorum is 4 shares. `holder` has
 * 10 shares and never delegated; `stranger` has none. Alpha, Bravo, Nouns and Compound allow one open proposal per
 * proposer, and in Optimism only the first can propose.
 */
export async function deployGovernor(url: string, variant: Variant | keyof typeof STAND_INS) {
  const node = testNode(url);
  const { dialect, clock, share, deploy } = { ...RECIPES, ...STAND_INS }[variant];
  const { governor, token, timelock, others, give } = await deploy({ node, deployer, manager: alice, share, clock });
  const voters = [alice, bob, carol] as const;
  const weights = [5n * share, 3n * share, 2n * share] as const;
  for (const [index, voter] of voters.entries()) {
    await give(voter, weights[index] ?? 0n);
    await token.send(voter, "delegate", voter);
  }
  await give(holder, 10n * share);
  const treasury = (timelock ?? governor).address;
  await node.rpc("hardhat_setBalance", treasury, toQuantity(TREASURY_WEI));
  // Alpha sends a proposal's ETH to the timelock out of its own balance, so there the treasury's does not fall.
  if (dialect === "alpha") await node.rpc("hardhat_setBalance", governor.address, toQuantity(TREASURY_WEI));
  await node.mine(8);

  const payee = `0x${keccak256(governor.address).slice(26)}`;
  const byId = ["bravo", "alpha", "nouns"].includes(dialect);
  const isBuilder = dialect === "builder";
  const own = (id: bigint) => (isBuilder ? toBeHex(id, 32) : id);
  /** A text as this governor takes it. */
  const described = (text: string | Uint8Array) =>
    concat([
      typeof text === "string" ? toUtf8Bytes(text) : text,
      toUtf8Bytes(dialect === "agora2" ? "#proposalTypeId=0" : ""),
    ]);
  let made = 0;

  async function pass(timepoint: bigint): Promise<void> {
    const next = Number(timepoint) + 1;
    if (clock === "timestamp") return node.reachTime(next);
    const block = clock === "block" ? next : (next - l1BlockNumber(0)) * 4;
    await node.mine(block - (await node.head()).number);
  }

  function act(name: string, proposal: CreatedProposal, from: string): Promise<Receipt> {
    if (byId || dialect === "compoundOz5") return governor.send(from, `${name}(uint256)`, proposal.id);
    const args = [...columnsOf(proposal.actions, false), keccak256(proposal.description)];
    if (isBuilder)
      return governor.send(from, name, ...(name === "execute" ? [...args, proposal.proposer] : [own(proposal.id)]));
    return governor.send(from, `${name}(address[],uint256[],bytes[],bytes32)`, ...args);
  }

  async function eta({ id }: CreatedProposal): Promise<number> {
    return Number(byId ? (await storedProposal(governor, id)).eta : (await governor.read("proposalEta", own(id)))[0]);
  }

  return {
    variant,
    dialect,
    clock,
    node,
    /** The governor's. */
    address: governor.address,
    token: token.address,
    timelock: timelock?.address ?? null,
    contracts: { governor, token, timelock, others },
    treasury,
    voters,
    weights,
    quorum: 4n * share,
    share,
    holder,
    stranger,
    deployer,
    payee,
    give,
    described,

    /** A `Uint8Array` description goes on chain as it is, valid UTF-8 or not. `bytes` are given no ending. */
    async propose(
      options: { description?: string | Uint8Array; bytes?: string; actions?: Action[]; from?: string } = {},
    ) {
      const { description = `# Proposal ${++made}\nPay for the work.`, from = alice } = options;
      const { actions = [{ target: payee, value: PAYMENT_WEI, signature: "", calldata: "0x" }] } = options;
      const { bytes = described(description) } = options;
      const lists = byId ? ["address[]", "uint256[]", "string[]", "bytes[]"] : ["address[]", "uint256[]", "bytes[]"];
      const selector = keccak256(toUtf8Bytes(`propose(${lists},string)`)).slice(0, 10);
      const args = AbiCoder.defaultAbiCoder().encode([...lists, "bytes"], [...columnsOf(actions, byId), bytes]);
      const { logs } = await node.send(from, { to: governor.address, data: concat([selector, args]) });
      const event = logs.map((log) => governor.abi.parseLog(log)).find((log) => log?.name === "ProposalCreated");
      if (!event) throw new Error("No proposal was created.");
      const [voteStart, voteEnd] = isBuilder ? [event.args[6][5], event.args[6][6]] : [event.args[6], event.args[7]];
      const id = BigInt(event.args[0]);
      return {
        id,
        proposer: from,
        actions,
        description: bytes,
        voteStart,
        voteEnd,
      } satisfies CreatedProposal as CreatedProposal;
    },
    vote({ id }: CreatedProposal, voter: string, choice: BasicChoice, reason = ""): Promise<Receipt> {
      if (dialect !== "alpha") return governor.send(voter, "castVoteWithReason", own(id), SUPPORT[choice], reason);
      if (choice === "abstain") throw new Error("Alpha has no Abstain.");
      return governor.send(voter, "castVote", id, choice === "for");
    },
    openVoting: (proposal: CreatedProposal) => pass(proposal.voteStart),
    closeVoting: async ({ id, voteEnd }: CreatedProposal) =>
      pass(byId ? voteEnd : (await governor.read("proposalDeadline", own(id)))[0]),
    queue: (proposal: CreatedProposal) => act("queue", proposal, stranger),
    reachEta: async (proposal: CreatedProposal) => node.reachTime(await eta(proposal)),
    /** Only Compound's kind of timelock and Builder's treasury let a proposal expire. */
    expire: async (proposal: CreatedProposal) =>
      node.reachTime(
        (await eta(proposal)) +
          Number((await timelock?.read(isBuilder ? "gracePeriod" : "GRACE_PERIOD"))?.[0]) +
          Number(isBuilder),
      ),
    execute: (proposal: CreatedProposal) => act("execute", proposal, stranger),
    veto: ({ id }: CreatedProposal) => governor.send(deployer, "veto", own(id)),
    /** As its proposer, before voting opens. `oz4-early` has no way to cancel. */
    async cancel(proposal: CreatedProposal): Promise<Receipt> {
      if (dialect !== "alpha") return act("cancel", proposal, proposal.proposer);
      // Alpha cancels only once the proposer has fallen below the threshold.
      await token.send(proposal.proposer, "delegate", stranger);
      const receipt = await act("cancel", proposal, proposal.proposer);
      await token.send(proposal.proposer, "delegate", proposal.proposer);
      return receipt;
    },
    /** The contract's own count. */
    async tally({ id }: CreatedProposal): Promise<BasicTally> {
      if (isBuilder) {
        const [against, inFavour, abstain] = await governor.read("proposalVotes", own(id));
        return { for: inFavour, against, abstain };
      }
      const read = governor.abi.hasFunction("proposalVotes")
        ? governor.read("proposalVotes", id)
        : storedProposal(governor, id);
      const votes = (await read).toObject();
      return { for: votes.forVotes, against: votes.againstVotes, abstain: votes.abstainVotes ?? 0n };
    },
  };
}

function columnsOf(actions: Action[], withSignatures: boolean): unknown[][] {
  const keys: (keyof Action)[] = withSignatures
    ? ["target", "value", "signature", "calldata"]
    : ["target", "value", "calldata"];
  return keys.map((key) => actions.map((action) => action[key]));
}

/** Nouns returns one struct where the others return its fields. */
async function storedProposal(governor: Deployed, id: bigint) {
  const fields = await governor.read("proposals", id);
  return fields.length === 1 ? fields[0] : fields;
}
