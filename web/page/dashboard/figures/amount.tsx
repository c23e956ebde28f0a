import type { AssetReply } from "../../../../governance/api/figures.ts";
import type { DaoName } from "../../../../governance/api/v2.ts";
import { shortAddress } from "../../../../governance/hex.ts";
import { formatAmount } from "../../../../governance/text/format.ts";
import { Explore } from "../parts/address.tsx";
import { rounded } from "../site.ts";

interface Props {
  dao: DaoName;
  asset: AssetReply;
  amount: string | null;
  tokenId?: string | null;
}

export const tokenIdWords = (id: string) => `#${id.length > 12 ? shortAddress(id) : id}`;

function figureOf({ amount, tokenId }: Props): string {
  if (amount === null) return "An unknown amount of";
  const figure = rounded(amount);
  if (!tokenId) return figure;
  return `${amount === "1" ? "" : `${figure} × `}NFT ${tokenIdWords(tokenId)}`;
}

/** So much of an asset. Anyone can call a token ETH, so a token's symbol never stands without its address. */
export function Amount(props: Props) {
  const { dao, asset, amount } = props;
  return (
    <span class="amount">
      <b title={amount?.replace(/^\d+/, (whole) => formatAmount(BigInt(whole), 0))}>{figureOf(props)}</b>{" "}
      <bdi>{asset.standard === "unknown" ? "raw units" : asset.symbol}</bdi>{" "}
      {asset.address && <Explore dao={dao} kind="address" id={asset.address} />}
    </span>
  );
}
