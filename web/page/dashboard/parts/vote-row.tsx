import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { CastVote, DaoName } from "../../../../governance/api/v2.ts";
import { tamed } from "../../../../governance/text/cut.ts";
import { Time } from "../../ui/time.tsx";
import { power } from "../site.ts";
import { Explore } from "./address.tsx";
import { partsOf } from "./bar.tsx";

const TONES: Record<string, string> = { for: "success", against: "danger", abstain: "neutral", other: "neutral" };

/** A stranger's words, folded if they are long. */
export function Reason({ text }: { text: string }) {
  const long = text.length > 400 || text.split("\n").length > 6;
  const [open, setOpen] = useState(false);
  return (
    <div class="reason">
      <blockquote class={long && !open ? "quoted clamped" : "quoted"} dir="auto">
        {tamed(text)}
      </blockquote>
      {long && (
        <button type="button" class="link" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? "Show less" : "Read all"}
        </button>
      )}
    </div>
  );
}

/** A vote, under its voter or its proposal. */
export function VoteRow({ dao, vote, children }: { dao: DaoName; vote: CastVote; children: ComponentChildren }) {
  const { choice, label, split, reason } = vote;
  const isLong = label !== null && /[,:]/.test(choice);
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
          {!isLong && (
            <bdi class={`badge choice tone-${TONES[choice] ?? "info"}`}>
              {label ?? { split: "Split", hidden: "Encrypted" }[choice] ?? "Other"}
            </bdi>
          )}
          <bdi class="small number">{power(dao, vote.weight)}</bdi>
        </div>
      </div>
      {isLong && <p class="small quoted">{label}</p>}
      {split && (
        <p class="meta">
          {partsOf(split)?.map((part) => (
            <bdi key={part.id} class={`key key-${part.ink}`}>
              {part.label} {power(dao, part.score)}
            </bdi>
          ))}
        </p>
      )}
      {reason.trim() && <Reason text={reason.trim()} />}
    </li>
  );
}
