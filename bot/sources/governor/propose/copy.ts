import { id } from "ethers";
import type { Reading } from "../../../../chain/actions/read-calls.ts";
import { readCalls } from "../../../../chain/actions/read-calls.ts";
import type { TokenInfo } from "../../../../chain/actions/token-info.ts";
import { tokenInfo } from "../../../../chain/actions/token-info.ts";
import { describeChain } from "../../../../chain/known-chains.ts";
import { formatSpan } from "../../../../governance/figures/grants.ts";
import type { Asset } from "../../../../governance/figures/treasury.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import type { Address } from "../../../../governance/hex.ts";
import { checksummed } from "../../../../governance/hex.ts";
import type { DraftPart, PartKind } from "../../../../governance/proposals/draft.ts";
import type { PaymentNote } from "../../../../governance/proposals/payment-notes.ts";
import { takeNote } from "../../../../governance/proposals/payment-notes.ts";
import type { Proposal } from "../../../../governance/proposals/proposal.ts";
import { isUnreadable } from "../../../../governance/proposals/proposal.ts";
import { Refusal } from "../../../../governance/refusal.ts";
import { quotedCell } from "../../../../governance/text/csv.ts";
import { inUnits, plainAmount } from "../../../../governance/text/format.ts";
import type { Context } from "../../../runtime/context.ts";
import { chainOf } from "../../../runtime/context.ts";
import { checkCount } from "./request.ts";

const TRANSFER = id("transfer(address,uint256)").slice(0, 10);

interface Paid {
  asset: Pick<Asset, "address" | "symbol" | "decimals">;
  to: Address;
  amount: bigint;
  said: PaymentNote | undefined;
}

const part = (kind: PartKind, options: DraftPart["options"]): DraftPart => ({ kind, options, file: null });

function typedSpan(seconds: bigint): string {
  const words = formatSpan(seconds).replaceAll(",", "");
  return /^\d+ (?:month|day)s?$/.test(words) ? words : `${seconds} seconds`;
}

/** A run of payments as a list that can be edited, as next month's payroll would be. */
function paymentsPart(payments: Paid[]): DraftPart[] {
  const [first, second] = payments;
  if (!first) return [];
  if (!second && !first.said?.name) {
    const { asset, to, amount, said } = first;
    const token = checksummed(asset.address ?? "");
    return [
      part("transfer", {
        to: checksummed(to),
        amount: plainAmount(amount, asset.decimals),
        token,
        note: said?.note ?? "",
      }),
    ];
  }
  const rows = payments.map(({ asset, to, amount, said }) => {
    // A list is read with a spreadsheet's ways in mind, where 1.125 could be thousands, and a long whole number rounded.
    const figure = plainAmount(amount, asset.decimals)
      .replace(/^\d+\.\d{3}$/, "$&0")
      .replace(/^\d{16,}$/, "$&.0");
    return [
      quotedCell(said?.name ?? ""),
      checksummed(to),
      checksummed(asset.address ?? asset.symbol),
      figure,
      quotedCell(said?.note ?? ""),
    ].join();
  });
  const text = ["Name,Address,Token,Amount,Note", ...rows, ""].join("\n");
  return [
    {
      kind: "transfer",
      options: { amount_column: "#4", address_column: "#2" },
      file: { name: "payments.csv", url: "", size: text.length, text },
    },
  ];
}

/** The parts of a draft that would do what a proposal does. Calls that are no payment or grant stay calldata. */
export async function copyActions(
  context: Context,
  dao: GovernorDao,
  { actions }: Proposal,
  notes: PaymentNote[],
): Promise<DraftPart[]> {
  if (isUnreadable(actions)) throw new Refusal("Gavel cannot read that proposal's actions, so it cannot copy them.");
  checkCount(actions.length, "actions");
  const chain = chainOf(context, dao);
  const native = { address: null, symbol: describeChain(chain.id).currency, decimals: 18 };
  const tokens = new Map<Address, TokenInfo | null>();

  async function paidBy(reading: Reading): Promise<Paid | null> {
    const { target, value, data } = reading.call;
    const paid = (asset: Paid["asset"], to: Address, amount: bigint) =>
      amount > 0n ? { asset, to, amount, said: takeNote(notes, to, inUnits(asset, amount)) } : null;
    if (reading.kind === "empty") return paid(native, target, value);
    if (reading.kind !== "decoded" || !reading.args.exact || value > 0n || !data.startsWith(TRANSFER)) return null;
    if (!tokens.has(target)) tokens.set(target, await tokenInfo(chain, target));
    const [token, [to, amount]] = [tokens.get(target), reading.args.values as [Address, bigint]];
    return token?.standard === "erc20" ? paid(token, to, amount) : null;
  }

  const parts: DraftPart[] = [];
  let run: Paid[] = [];
  for (const reading of readCalls(actions, dao.profile)) {
    const { call } = reading;
    const paid = await paidBy(reading);
    if (paid) {
      run.push(paid);
      continue;
    }
    const grant = reading.kind === "decoded" && reading.meaning?.grants?.(reading.args.values as never, call);
    // Its wallet is open or spoken for, so the copy needs one of its own.
    const funding = grant && run.at(-1)?.to === grant.wallet ? run.pop() : undefined;
    parts.push(...paymentsPart(run));
    run = [];
    if (grant && funding) {
      parts.push(
        part("grant", {
          to: checksummed(grant.payee),
          amount: plainAmount(funding.amount, funding.asset.decimals),
          token: checksummed(funding.asset.address ?? ""),
          duration: typedSpan(grant.duration),
          cliff: grant.cliff > 0n ? typedSpan(grant.cliff) : "",
          note: funding.said?.note ?? "",
        }),
      );
    } else {
      parts.push(
        part("call", {
          target: checksummed(call.target),
          function: call.data,
          value: call.value > 0n ? plainAmount(call.value, 18) : "",
        }),
      );
    }
  }
  return [...parts, ...paymentsPart(run)];
}
