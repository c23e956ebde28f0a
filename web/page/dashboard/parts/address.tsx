import type { ComponentChildren } from "preact";
import type { DaoIdentity } from "../../../../governance/api/dao.ts";
import { checksummed, shortAddress } from "../../../../governance/hex.ts";
import { ExternalLink } from "../../ui/external-link.tsx";
import { pageUrl, userPath } from "../site.ts";

/** Two colours taken from an address, with the first letter of its name if it has one. */
export function Avatar({ address, name, small }: { address: string; name?: string; small?: boolean }) {
  const hue = (at: number) => `${Number.parseInt(address.slice(at, at + 4), 16) % 360}`;
  return (
    <span
      class={small ? "avatar avatar-small" : "avatar"}
      style={{ "--from": hue(2), "--to": hue(38) }}
      aria-hidden="true"
    >
      {name?.match(/[\p{L}\p{N}]/u)?.[0]}
    </span>
  );
}

/** A link to an address's own page. */
export function Account({ address }: { address: string }) {
  return (
    <a class="account" href={pageUrl(userPath(address))} title={checksummed(address)}>
      <Avatar address={address} small />
      {shortAddress(address)}
    </a>
  );
}

interface Explored {
  dao: DaoIdentity;
  kind: "address" | "tx";
  id: string;
  children?: ComponentChildren;
}

/** An address or a transaction, linked to the chain's block explorer where it has one. */
export function Explore({ dao, kind, id, children = shortAddress(id) }: Explored) {
  const { explorerUrl } = dao.chain;
  return (
    <span class="explore" title={checksummed(id)}>
      {explorerUrl ? <ExternalLink href={`${explorerUrl}/${kind}/${id}`}>{children}</ExternalLink> : children}
    </span>
  );
}
