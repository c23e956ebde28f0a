import type { ComponentChildren } from "preact";
import type { DaoSummary } from "../../../../governance/api/v2.ts";
import { Callout } from "../../ui/callout.tsx";
import { Time } from "../../ui/time.tsx";
import { Freshness } from "../live/freshness.tsx";
import { daoPath, pageUrl, percent } from "../site.ts";
import { Avatar, Explore } from "./address.tsx";

const TABS = { Proposals: "", Treasury: "/treasury", Ledger: "/ledger", Delegates: "/delegates", Statistics: "/stats" };

const NEED_CONTRACTS = ["Treasury", "Ledger", "Delegates"];

/** Says so when the record is not whole. */
export function SyncNotice({ dao: { sync, chain, address } }: { dao: DaoSummary }) {
  if (sync.state === "synced") return null;
  if (sync.state === "loading") {
    return (
      <Callout tone="waiting" title={`Loading this DAO's history: ${percent(sync.progress)}`}>
        <p>New proposals and votes show already. Older ones fill in, newest first.</p>
      </Callout>
    );
  }
  if (sync.missing.length > 0) {
    return (
      <Callout tone="warning" title="This record is not whole">
        <p>{sync.missing.join(" ")}</p>
      </Callout>
    );
  }
  return (
    <Callout tone="warning" title={`Gavel is behind on ${address ? chain.name : "this DAO"}`}>
      <p>
        The latest proposals and votes may be missing.{" "}
        {sync.time !== null && (
          <>
            {address ? "The last block that it read is from" : "It was last read on"} <Time unixTime={sync.time} />.
          </>
        )}
      </p>
    </Callout>
  );
}

/** A DAO's name and tabs, around one of its pages. */
export function DaoFrame(props: { dao: DaoSummary; tab: keyof typeof TABS; children: ComponentChildren }) {
  const { dao, tab, children } = props;
  return (
    <div class="page">
      <header class="titled intro">
        <Avatar address={dao.address ?? dao.id} name={dao.name} />
        <div>
          <h1 class="quoted">{dao.name}</h1>
          <p class="meta">
            <span>{dao.address ? dao.chain.name : `${dao.kind} ${dao.id}`}</span>
            <Explore dao={dao} kind="address" id={dao.address} />
            <Freshness />
          </p>
        </div>
      </header>
      <nav class="tabs" aria-label="This DAO">
        {Object.entries(TABS)
          .filter(([name]) => dao.treasury || !NEED_CONTRACTS.includes(name))
          .map(([name, path]) => (
            <a key={name} href={pageUrl(daoPath(dao) + path)} aria-current={name === tab ? "page" : undefined}>
              {name}
            </a>
          ))}
      </nav>
      <SyncNotice dao={dao} />
      {children}
    </div>
  );
}
