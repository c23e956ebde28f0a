import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { connectChains } from "../../chain/connect.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { choiceWords } from "../../governance/ballots/ballot.ts";
import { decodeText } from "../../governance/input/decode-text.ts";
import { type PollFile, pollFileShape, type resultInFile } from "../../governance/polls/poll-file.ts";
import { ballotOfPoll, type Terms } from "../../governance/polls/terms.ts";
import { isOnChain } from "../../governance/polls/weight.ts";
import { BALLOT_NAMES } from "../../governance/proposals/draft.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { oneLine } from "../../governance/text/cut.ts";
import { formatAmount, plural } from "../../governance/text/format.ts";
import { readReaderConfig, snapshotOptionsOf } from "../config.ts";
import type { Environment } from "../environment.ts";
import { checkBallots } from "./check-ballots.ts";
import { checkOpening } from "./check-opening.ts";
import { weighAgain } from "./weigh-again.ts";

const MOST_MEGABYTES = 200;
const MOST_PROBLEMS_SHOWN = 20;

function readText(path: string): string {
  const [name, most] = [basename(path), MOST_MEGABYTES * 2 ** 20];
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile()) throw new Refusal(`There is no file at ${path}. Check the path.`);
  if (found.size > most) throw new Refusal(`${name} is over ${MOST_MEGABYTES} MB, which no export is.`);
  const bytes = readFileSync(path);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return decodeText(bytes, name);
  try {
    return gunzipSync(bytes, { maxOutputLength: most }).toString();
  } catch {
    throw new Refusal(`${name} cannot be unpacked. Download it again.`);
  }
}

function readPollFile(path: string): PollFile {
  const [text, name] = [readText(path), basename(path)];
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new Refusal(`${name} is not JSON. Give the file that /poll export gave, whole.`);
  }
  const { data, error } = pollFileShape.safeParse(json);
  if (!data)
    throw new Refusal(
      `${name} is no poll's export, or has been altered: see its ${oneLine(error.issues[0]?.path.join(".") || "contents")}.`,
    );
  if (!data.poll.signed)
    throw new Refusal(
      "This poll's ballots are not signed, so there is nothing to verify. It trusts whoever runs Gavel.",
    );
  return data;
}

const timeOf = (seconds: number) => `${new Date(seconds * 1000).toISOString().slice(0, 16).replace("T", " ")} UTC`;

/** What to compare with the poll's card. */
function rulesLine({ poll: { type, seats, quorum, unit, opensAt }, closedAt }: PollFile): string {
  const rules = [
    BALLOT_NAMES[type],
    seats !== null && plural(seats, "seat"),
    quorum === "0" ? "no quorum" : `a quorum of ${formatAmount(BigInt(quorum), unit.decimals)} ${unit.symbol}`,
    `opened ${timeOf(opensAt)}`,
    closedAt !== null && `closed ${timeOf(closedAt)}`,
  ];
  return `Rules: ${rules.filter(Boolean).join(", ")}.`;
}

function weightLine({ weight }: Terms, minedAt?: number): string {
  if (weight.by === "member")
    return "One vote for each member. Only the operator can tell that each wallet is another member's, and could have added ballots.";
  if (weight.by === "space")
    return `Weights: voting power in ${weight.space} on its proposal ${weight.proposal}, as Snapshot tells it.`;
  const what =
    weight.by === "power"
      ? `voting power in ${weight.contract}`
      : `holdings of ${weight.contract}${weight.tokenId === null ? "" : ` id ${weight.tokenId}`}`;
  return `Weights: ${what} on ${describeChain(weight.chainId).name}, at block ${weight.block}${minedAt === undefined ? "" : ` of ${timeOf(minedAt)}`}.`;
}

function resultLines(
  { poll, closedAt }: PollFile,
  { ballots, turnout, scores, winners, tied, quorumReached }: ReturnType<typeof resultInFile>,
): string[] {
  const outcome = [
    quorumReached ? [] : "Quorum was not reached.",
    winners.length > 0
      ? `${quorumReached ? (poll.seats ? "Elected" : "Winner") : "Most votes"}: ${winners.join(", ")}`
      : [],
    tied.length > 0 ? `Tied: ${tied.join(", ")}` : [],
  ];
  return [
    ...scores.map(({ option, score }) => `${option}: ${score}`),
    `Turnout: ${plural(ballots, "ballot")}, with ${turnout} ${poll.unit.symbol}`,
    ...(closedAt === null ? ["It was still open when this file was made."] : outcome.flat()),
  ];
}

/** `gavel verify`. It exits with 1 if anything is wrong, or if the ballot that is sought is not there. */
export async function runVerify(
  path: string,
  options: { receipt?: string; voter?: string },
  env: Environment,
): Promise<void> {
  const [file, config] = [readPollFile(path), readReaderConfig(env)];
  const { poll } = file;
  const chains = await connectChains(config.RPC_URL);
  const own = "chainId" in poll.weight && chains.get(poll.weight.chainId);
  const weigh = (accounts: string[]) => weighAgain(chains, snapshotOptionsOf(config), poll.weight, accounts);
  async function check() {
    const checked = await checkBallots(file, { chains: own ? [own] : chains.list(), weigh });
    const opening = own && isOnChain(poll.weight) ? await checkOpening(own, poll.weight) : null;
    return { ...checked, minedAt: opening?.minedAt, problems: [...(opening?.problems ?? []), ...checked.problems] };
  }
  const { problems, result, sound, minedAt } = await check()
    .catch((error: unknown) => {
      throw isRpcFault(error)
        ? new Refusal(`The node does not answer, so nothing is verified. Check RPC_URL. ${error.message}`)
        : error;
    })
    .finally(chains.close);

  const sought = [options.receipt, options.voter].flatMap((typed) => typed?.trim().toLowerCase() ?? []);
  const found = sought.map((typed) => [...sound].find(([voter, { receipt }]) => typed === voter || typed === receipt));
  const findings = found.map((one, at) =>
    one
      ? `Your ballot is in the file: ${one[0]} voted ${choiceWords(ballotOfPoll(poll), one[1].choice)}. Its receipt is ${one[1].receipt}.`
      : `NOT FOUND: the file has no sound ballot for ${sought[at]}. Unless you voted again later, yours has been left out.`,
  );
  const verdict =
    problems.length > 0
      ? [
          `NOT VERIFIED: ${plural(problems.length, "problem")}. The count above has only the sound ballots, at their true weights.`,
          ...problems.slice(0, MOST_PROBLEMS_SHOWN),
        ]
      : [
          `Verified: each ballot is signed by its voter, ${poll.weight.by === "member" ? "and no wallet comes twice" : "comes once, and has its true weight"}.`,
        ];
  const heading = `Poll ${labelOf({ handle: poll.id.slice(2) })}: ${poll.question}`;
  const lines = [
    heading,
    rulesLine(file),
    weightLine(poll, minedAt),
    "",
    ...resultLines(file, result),
    "",
    ...verdict,
    ...findings,
  ];
  process.stdout.write(`${lines.map(oneLine).join("\n")}\n`);
  if (problems.length > 0 || found.includes(undefined)) process.exitCode = 1;
}
