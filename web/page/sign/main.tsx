import type { SigningPageData } from "../../server/page-data.ts";
import { mount, Shell } from "../ui/shell.tsx";
import { BallotPage } from "./ballot/ballot-page.tsx";
import { Details } from "./details.tsx";
import { Panel } from "./panel.tsx";
import { Unavailable } from "./unavailable.tsx";
import "./sign.css";

const data: SigningPageData = JSON.parse(document.getElementById("data")?.textContent ?? "");

mount(
  <Shell>
    {"error" in data ? (
      <Unavailable {...data} />
    ) : data.view.ballot ? (
      <BallotPage view={data.view} ballot={data.view.ballot} />
    ) : (
      <div class="signing">
        <Details view={data.view} />
        <Panel view={data.view} walletConnectProjectId={data.walletConnectProjectId} />
      </div>
    )}
  </Shell>,
);
