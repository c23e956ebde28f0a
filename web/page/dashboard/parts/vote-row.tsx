import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { DaoIdentity } from "../../../../governance/api/dao.ts";
import type { CastVote } from "../../../../governance/api/proposal.ts";
import { CHOICE_NAMES } from "../../../../governance/proposals/outcome.ts";
import { CHOICES } from "../../../../governance/proposals/proposal.ts";
import { Time } from "../../ui/time.tsx";
import { power } from "../site.ts";
import { Explore } from "./address.tsx";

const NAMES = { ...CHOICE_NAMES, split: "Split", other: "Other" };
const TONES = { for: "success", against: "danger", abstain: "neutral", split: "info", other: "neutral" };

function Reason({ text }: { text: string }) {
  const long = text.length > 400 || text.split("\n").length > 6;
  const [open, setOpen] = useState(false);
  return (
    <div class="reason">
      <blockquote class={long && !open ? "quoted clamped" : "quoted"}>{text}</blockquote>
      {long && (
        <button type="button" class="link" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? "Show less" : "Read all"}
        </button>
      )}
    </div>
  );
}

/** A vote, under its voter or its proposal. */
export function VoteRow({ dao, vote, children }: { dao: DaoIdentity; vote: CastVote; children: ComponentChildren }) {
  const { choice, split, reason } = vote;
  return (
    <li class="stack-tight">
      <div class="row">
        <div class="grow">
          {children}
          <p class="muted small">
            <Explore dao={dao} kind="tx" id={vote.transactionHash}>
              {vote.timeEstimated && "About "}
              <Time unixTime={vote.time} />
            </Explore>
          </p>
        </div>
        <div class="row-end">
          <span class={`badge tone-${TONES[choice]}`}>{NAMES[choice]}</span>
          <bdi class="small number">{power(dao, vote.weight)}</bdi>
        </div>
      </div>
      {split && (
        <p class="meta">
          {CHOICES.map((each) => (
            <bdi key={each} class={`key key-${each}`}>
              {CHOICE_NAMES[each]} {power(dao, split[each])}
            </bdi>
          ))}
        </p>
      )}
      {reason.trim() && <Reason text={reason.trim()} />}
    </li>
  );
}
