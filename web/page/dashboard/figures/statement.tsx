import type { DaoName } from "../../../../governance/api/v2.ts";
import type { Statement } from "../../../../governance/figures/statements.ts";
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
      <ToSigning path={`${daoPath(dao)}/delegates/${address}/delegate-link`} label="Delegate" isMinor />
    </>
  );
}
