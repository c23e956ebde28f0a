import type { DaoName } from "../../../../governance/api/v2.ts";
import type { Statement } from "../../../../governance/figures/statements.ts";
import { checksummed } from "../../../../governance/hex.ts";
import { ToSigning } from "../parts/to-signing.tsx";
import { Reason } from "../parts/vote-row.tsx";
import { daoPath } from "../site.ts";

/** What a delegate has signed about itself, and the way to lend it one's votes. */
export function DelegateStatement({
  dao,
  address,
  statement,
}: {
  dao: DaoName;
  address: string;
  statement: Statement | null;
}) {
  return (
    <>
      {statement?.text && <Reason text={statement.text} />}
      {/* A name can be copied, and a short address forged. */}
      {statement && <code class="muted small">{checksummed(address)}</code>}
      <ToSigning path={`${daoPath(dao)}/delegates/${address}/delegate-link`} label="Delegate" isMinor />
    </>
  );
}
