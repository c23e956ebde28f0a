import { hash } from "node:crypto";
import { AbiCoder, concat, id, parseEther, toBeHex } from "ethers";
import { startRpcRelay } from "../../test/support/rpc-relay.ts";

const VOTE_CAST = id("VoteCast(address,uint256,uint8,uint256,string)");
const coder = AbiCoder.defaultAbiCoder();
const WEIGHT = parseEther("1");
const TALLY = ["uint256", "uint256", "uint256"];
const TALLY_OF_THE_FIRST = concat([id("proposalVotes(uint256)").slice(0, 10), toBeHex(1, 32)]);
const FOR_THE_FIRST = coder.encode(["uint256", "uint8", "uint256", "string"], [1, 1, WEIGHT, ""]);
const VOTES_PER_BLOCK = 10;

interface Filter {
  address?: string[];
  topics?: (string[] | null)[];
  fromBlock: string;
  toBlock: string;
}

/** Each governor is given this many votes, in the blocks from `firstBlock` on. */
interface Padding {
  votes: number;
  firstBlock: number;
}

export const blocksFor = (votes: number) => Math.ceil(votes / VOTES_PER_BLOCK);

function madeUpLogs({ address: governors = [], topics, fromBlock, toBlock }: Filter, { votes, firstBlock }: Padding) {
  if (!topics?.[0]?.includes(VOTE_CAST)) return [];
  const first = Math.max(0, (Number(fromBlock) - firstBlock) * VOTES_PER_BLOCK);
  const end = Math.min(votes, (Number(toBlock) + 1 - firstBlock) * VOTES_PER_BLOCK);
  return governors.flatMap((address) =>
    Array.from({ length: Math.max(0, end - first) }, (_, index) => {
      const vote = first + index;
      const block = firstBlock + Math.floor(vote / VOTES_PER_BLOCK);
      const digest = hash("sha256", `${address} ${vote}`);
      return {
        address,
        topics: [VOTE_CAST, `0x${digest.slice(24).padStart(64, "0")}`],
        data: FOR_THE_FIRST,
        blockNumber: `0x${block.toString(16)}`,
        blockHash: `0x${block.toString(16).padStart(64, "0")}`,
        transactionHash: `0x${digest}`,
        logIndex: `0x${(vote % VOTES_PER_BLOCK).toString(16)}`,
      };
    }),
  );
}

/** Otherwise the audit would find that the votes do not add up, and read them all again. */
function paddedTally(real: string, tag: string, { votes, firstBlock }: Padding): string {
  const cast = tag === "latest" ? votes : Math.max(0, (Number(tag) + 1 - firstBlock) * VOTES_PER_BLOCK);
  const [against, inFavour, abstain] = coder.decode(TALLY, real);
  return coder.encode(TALLY, [against, inFavour + BigInt(Math.min(cast, votes)) * WEIGHT, abstain]);
}

/** Relays every call to a real node, and adds made-up votes to its logs and tallies: casting a million would take ten minutes. */
export function startPaddedNode(upstream: string, padding: Padding) {
  return startRpcRelay(upstream, async (body, forward) => {
    const reply = await forward();
    const { method, params } = JSON.parse(body);
    if (method === "eth_call" && params[0].data === TALLY_OF_THE_FIRST) {
      const real: { result?: string } = JSON.parse(reply);
      return JSON.stringify({ ...real, result: real.result && paddedTally(real.result, params[1], padding) });
    }
    if (method !== "eth_getLogs") return reply;
    const real: { result: object[] } = JSON.parse(reply);
    return JSON.stringify({ ...real, result: [...real.result, ...madeUpLogs(params[0], padding)] });
  });
}
