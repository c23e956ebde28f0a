import { readerOf } from "../../../../../chain/abi.ts";
import { whyReverts } from "../../../../../chain/explain-revert.ts";
import { OPEN_GRANT, WALLET_FOR } from "../../../../../chain/grants.ts";
import { describeChain } from "../../../../../chain/known-chains.ts";
import { callAction } from "../../../../../chain/propose/propose-call.ts";
import { treasuryOf } from "../../../../../governance/daos/contracts.ts";
import type { Address, Hex } from "../../../../../governance/hex.ts";
import { checksummed, ZERO_ADDRESS } from "../../../../../governance/hex.ts";
import { parseAboveZero } from "../../../../../governance/input/parse-amount.ts";
import { parseDate } from "../../../../../governance/input/parse-date.ts";
import { parseDuration } from "../../../../../governance/input/parse-duration.ts";
import { NeedsGrantContract } from "../../../../../governance/proposals/draft.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
import { inUnits } from "../../../../../governance/text/format.ts";
import { grantContractOf } from "../../../../indexes/grants.ts";
import type { Plan, Request } from "../request.ts";
import { currencyOf, optional, required } from "../request.ts";
import { isNft, OTHER_TOKEN, payment, readPayee } from "./payment.ts";
import { readToken } from "./read-token.ts";

const LONGEST_SECONDS = 50 * 31_536_000;

export async function requireGrantContract({ context, chain, dao }: Request): Promise<Address> {
  const opener = await grantContractOf(context, chain, dao);
  if (opener) return opener;
  throw new NeedsGrantContract(
    `Grants need a small contract on ${describeChain(chain.id).name}, which nobody has deployed yet. Anyone can, once, for the network fee.`,
  );
}

function readSpan(typed: string): bigint {
  // A copy of a proposal gives seconds where nothing longer fits.
  const seconds = parseDuration(typed, { isLong: !/^\d+ seconds$/.test(typed) });
  if (seconds > LONGEST_SECONDS) throw new Refusal("Give 50 years at most.");
  return BigInt(seconds);
}

/** Pays a vesting wallet's address, and opens the wallet there. */
export async function planGrant(request: Request): Promise<Plan> {
  const { context, chain, dao, options } = request;
  const token = await optional(request, "token", (typed) => readToken(request, typed));
  if (isNft(token)) throw new Refusal("token: An NFT cannot vest. Give ETH or an ERC-20.");
  const unit = token ?? currencyOf(request);
  const payee = await required(request, "to", (typed) => readPayee(request, typed, token));
  const amount = await required(request, "amount", (typed) =>
    parseAboveZero(typed, { ...unit, ifOtherUnit: OTHER_TOKEN }),
  );
  const duration = await required(request, "duration", readSpan);
  if (duration === 0n) throw new Refusal("duration: Give a time above zero, or use a transfer to pay at once.");
  const cliff = (await optional(request, "cliff", readSpan)) ?? 0n;
  if (cliff > duration)
    throw new Refusal("cliff: It is longer than the whole grant. Shorten it, or lengthen the duration.");
  const start = BigInt((await optional(request, "start", (typed) => parseDate(typed).first)) ?? 0);

  const opener = await requireGrantContract(request);
  const terms = [payee, start, duration, cliff, request.salt];
  const wallet = await readerOf(chain, opener).address(WALLET_FOR, treasuryOf(dao.profile), terms);
  if (!wallet) throw new Refusal("The contract that opens grants did not answer. Check again.");
  if ((await chain.request<Hex>("eth_getCode", [wallet, "latest"])) !== "0x")
    throw new Refusal(
      "A proposal with this title and text has made this very grant. Change the title to make another.",
    );
  if (!token && (await whyReverts(chain, { from: wallet, to: payee, data: "0x" })))
    throw new Refusal(
      `to: That contract takes no ${unit.symbol}, so the grant could never be claimed. Give another address.`,
    );
  const isBackdated = start > 0n && start < context.now() / 1000;
  return {
    actions: [
      payment(token, wallet, amount),
      callAction(opener, OPEN_GRANT, wallet, token?.address ?? ZERO_ADDRESS, amount, terms),
    ],
    notes: [
      "A grant leaves the treasury in full when it is executed, and cannot be taken back.",
      ...(isBackdated ? ["Its start is past, so a part may be claimable at once."] : []),
      ...(token && token.address === dao.profile.token?.address
        ? ["These tokens have no votes until they are claimed."]
        : []),
    ],
    payments: [
      {
        what: inUnits(unit, amount),
        to: wallet,
        name: `the vesting wallet of ${checksummed(payee)}`,
        note: options.note ?? "",
      },
    ],
  };
}
