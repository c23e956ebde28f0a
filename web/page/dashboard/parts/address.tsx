import type { ComponentChildren } from "preact";
import type { DaoName, DaoSummary } from "../../../../governance/api/v2.ts";
import { checksummed, shortAddress } from "../../../../governance/hex.ts";
import { ExternalLink } from "../../ui/external-link.tsx";
import { pageUrl, userPath } from "../site.ts";

/** Two colours taken from an address, with the first letter of its name if it has one. */
export function Avatar({ address, name, small }: { address: string; name?: string; small?: boolean }) {
  // A DAO that has no address is coloured by the length of its id.
  const hue = (at: number) => `${(Number.parseInt(address.slice(at, at + 4), 16) || at * address.length * 7) % 360}`;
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

export const ROLES = { treasury: "The treasury", governor: "The governor", votingToken: "The voting token" };

/** Which of a DAO's own contracts an address is, if any. */
export function roleOf(dao: DaoSummary, address: string): keyof typeof ROLES | null {
  if (address === dao.treasury) return "treasury";
  return address === dao.address ? "governor" : address === dao.token?.address ? "votingToken" : null;
}

/** A link to an address's own page. Anyone can sign any name, so one never stands without its address. */
export function Account({
  address,
  name: signed,
  dao,
}: {
  address: string;
  name?: string | null | undefined;
  dao?: DaoSummary;
}) {
  const role = dao && roleOf(dao, address);
  const name = role ? ROLES[role] : signed;
  return (
    <a class="account" href={pageUrl(userPath(address))} title={checksummed(address)}>
      <Avatar address={address} small />
      {name ? (
        <span>
          <bdi class={role ? "badge tone-neutral" : "quoted"}>{name}</bdi>{" "}
          <span class="explore">{shortAddress(address)}</span>
        </span>
      ) : (
        shortAddress(address)
      )}
    </a>
  );
}

interface Explored {
  dao: DaoName;
  kind: "address" | "tx";
  /** `null` where there is none, which leaves only the children. */
  id: string | null;
  children?: ComponentChildren;
}

/** An address or a transaction, linked to the chain's block explorer where it has one. */
export function Explore({ dao, kind, id, children = id && shortAddress(id) }: Explored) {
  if (id === null) return <>{children}</>;
  const { explorerUrl } = dao.chain;
  return (
    <span class="explore" title={checksummed(id)}>
      {explorerUrl ? <ExternalLink href={`${explorerUrl}/${kind}/${id}`}>{children}</ExternalLink> : children}
    </span>
  );
}
