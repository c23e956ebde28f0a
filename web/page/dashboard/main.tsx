import { mount, Shell } from "../ui/shell.tsx";
import { DaoPage } from "./dao/dao-page.tsx";
import { DaosPage } from "./daos-page.tsx";
import { DelegatesPage } from "./figures/delegates-page.tsx";
import { LedgerPage } from "./figures/ledger-page.tsx";
import { StatsPage } from "./figures/stats-page.tsx";
import { TreasuryPage } from "./figures/treasury-page.tsx";
import { UserPage } from "./figures/user-page.tsx";
import { Stale } from "./live/freshness.tsx";
import { ErrorPage } from "./parts/states.tsx";
import { ProposalPage } from "./proposal/proposal-page.tsx";
import { apiUrl, DATA, pageUrl } from "./site.ts";
import { keepFocus, keepScroll } from "./view/keep-place.ts";
import "./styles/layout.css";
import "./styles/lists.css";
import "./styles/charts.css";
import "./styles/proposal.css";
import "../ui/markdown/prose.css";

function Page() {
  switch (DATA.page) {
    case "daos":
      return <DaosPage {...DATA} />;
    case "dao":
      return <DaoPage {...DATA} />;
    case "proposal":
      return <ProposalPage {...DATA} />;
    case "treasury":
      return <TreasuryPage {...DATA} />;
    case "ledger":
      return <LedgerPage {...DATA} />;
    case "delegates":
      return <DelegatesPage {...DATA} />;
    case "stats":
      return <StatsPage {...DATA} />;
    case "user":
      return <UserPage {...DATA} />;
    case "error":
      return <ErrorPage {...DATA} />;
  }
}

const footer = (
  <a class="link" href={apiUrl("/openapi.json")}>
    All of this is in the API
  </a>
);

mount(
  <Shell home={DATA.isOff ? undefined : pageUrl("/")} footer={!DATA.isOff && footer}>
    <Stale />
    <Page />
  </Shell>,
);
keepScroll();
keepFocus();
