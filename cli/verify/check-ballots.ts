import { isDeepStrictEqual } from "node:util";
import type { Chain } from "../../chain/chain.ts";
import { verifySignature } from "../../chain/sign-in/verify-signature.ts";
import { choiceWords, whyNotChoose } from "../../governance/ballots/ballot.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { type PollFile, resultInFile, signedBallotShape } from "../../governance/polls/poll-file.ts";
import { signedBallotsOf } from "../../governance/polls/signed-ballot.ts";
import { statusOfPoll } from "../../governance/polls/status.ts";
import { ballotOfPoll } from "../../governance/polls/terms.ts";

export interface Checkers {
  /** Where a smart wallet is asked whether it signed. */
  chains: Chain[];
  /** What these accounts weighed when the poll opened. */
  weigh(accounts: Address[]): Promise<Map<Address, bigint>>;
}

/** Checks each ballot of a signed poll, and counts those that are sound with the weights that they truly had. */
export async function checkBallots(file: PollFile, { chains, weigh }: Checkers) {
  const { poll: terms, closedAt } = file;
  const [ballot, { receiptOf }] = [ballotOfPoll(terms), signedBallotsOf(terms)];
  const problems: string[] = [];
  const sound = new Map<Address, { name: string; choice: string; weight: bigint; receipt: string }>();

  async function isSigned(account: Address, digest: string, signature: string): Promise<boolean> {
    if (await verifySignature({ account, digest, signature })) return true;
    for (const chain of chains) if (await verifySignature({ account, digest, signature, chain })) return true;
    return false;
  }

  async function isContract(account: Address): Promise<boolean> {
    const codes = await Promise.all(chains.map((chain) => chain.request<Hex>("eth_getCode", [account, "latest"])));
    return codes.some((code) => code !== "0x");
  }

  for (const [at, given] of file.ballots.entries()) {
    const signed = signedBallotShape.safeParse(given).data;
    const name = `Ballot ${at + 1}${signed ? ` (${signed.voter})` : ""}`;
    if (!signed) {
      problems.push(`${name} has been altered: it lacks a part of a signed ballot.`);
      continue;
    }
    const { voter, choice, vote, signature } = signed;
    const receipt = receiptOf(signed);
    const isWhole =
      whyNotChoose(ballot, choice) === null && vote === choiceWords(ballot, choice) && receipt === signed.receipt;
    if (!isWhole || !(await isSigned(voter, receipt, signature))) {
      const why =
        isWhole && (await isContract(voter))
          ? "is not accepted by its smart wallet today: it has been altered, or the wallet's owners have changed since."
          : "is not what its voter signed: it or the poll has been altered.";
      problems.push(`${name} ${why}`);
    } else if (sound.has(voter)) problems.push(`${name} is repeated: that wallet has voted already.`);
    else sound.set(voter, { name, choice, receipt, weight: BigInt(signed.weight) });
  }

  const weights = await weigh([...sound.keys()]);
  for (const [voter, cast] of sound) {
    const weight = weights.get(voter) ?? 0n;
    if (weight !== cast.weight)
      problems.push(`${cast.name} has been reweighted: the file says ${cast.weight}, and it had ${weight}.`);
    else if (weight === 0n) problems.push(`${cast.name} has no weight.`);
    cast.weight = weight;
  }
  const result = resultInFile(terms, statusOfPoll({ ...terms, secret: false }, closedAt, [...sound.values()]));
  if (problems.length === 0 && !isDeepStrictEqual(result, file.result)) {
    problems.push(
      "The result that the file states is not what its ballots come to. It has been altered, or a ballot has been left out.",
    );
  }
  return { problems, result, sound };
}
