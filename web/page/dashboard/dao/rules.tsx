import type { DaoDetail, RulesReply } from "../../../../governance/api/v2.ts";
import { formatDuration, formatPercent } from "../../../../governance/text/format.ts";
import { Callout } from "../../ui/callout.tsx";
import { Time } from "../../ui/time.tsx";
import { Card } from "../parts/card.tsx";
import { exact, power } from "../site.ts";

function proposing(dao: DaoDetail, { proposalThreshold, exceedsThreshold }: RulesReply): string | null {
  if (proposalThreshold === null) return null;

  if (proposalThreshold === "0") return `Anyone ${exceedsThreshold ? "with voting power " : ""}can make a proposal.`;
  return `It takes ${exceedsThreshold ? "more than" : "at least"} ${power(dao, proposalThreshold)} of voting power to propose.`;
}

function voting({ exactTimes }: DaoDetail, rules: RulesReply): string | null {
  const { votingDelaySeconds: delay, votingPeriodSeconds: period } = rules;
  if (delay === null || period === null) return null;
  const span = (seconds: number) => (exactTimes ? formatDuration(seconds) : `about ${formatDuration(seconds, 2)}`);
  const opens = delay === 0 ? "as soon as" : `${span(delay)} after`;
  return `Voting opens ${opens} a proposal is made, and lasts ${span(period)}.`;
}

function quorumRule(dao: DaoDetail, { quorum, quorumCounts, totalSupply }: RulesReply): string | null {
  if (quorum === null) return null;
  if (quorum === "0") return "There is no quorum: any turnout is enough.";
  const supply = exact(totalSupply ?? "0");
  const share = supply > 0n ? ` (${formatPercent(exact(quorum), supply)} of the supply)` : "";
  const how = quorumCounts?.map(({ label }) => ` ${label}`).join(" or") ?? "";
  return `A proposal can pass only if ${power(dao, quorum)}${share} or more vote${how}.`;
}

function passing(_dao: DaoDetail, { absoluteMajority, earlyClose }: RulesReply): string | null {
  if (absoluteMajority === null) return null;
  const half = "half of all voting power";
  if (absoluteMajority) return `For must exceed ${half}.${earlyClose ? " Voting closes as soon as it does." : ""}`;
  return `For must exceed Against.${earlyClose ? ` Voting closes early once For exceeds ${half}.` : ""}`;
}

function executing({ address, timelock }: DaoDetail, { timelockSeconds }: RulesReply): string | null {
  if (!address) return null;
  if (!timelock) return "Anyone can execute a proposal as soon as it has passed.";
  if (timelockSeconds === null) return null;
  return `A proposal that passes is queued, and can be executed ${formatDuration(timelockSeconds)} later.`;
}

const RULES = { Proposing: proposing, Voting: voting, Quorum: quorumRule, Passing: passing, Executing: executing };

/** A DAO's rules in plain words. A rule that it does not tell is left out. */
export function Rules({ dao }: { dao: DaoDetail }) {
  const { rules, caveats } = dao;
  return (
    <Card title="Rules">
      {rules ? (
        <dl class="rules">
          {Object.entries(RULES).map(([name, rule]) => {
            const words = rule(dao, rules);
            return (
              words && (
                <div key={name}>
                  <dt>{name}</dt>
                  <dd class="quoted">{words}</dd>
                </div>
              )
            );
          })}
        </dl>
      ) : (
        <p class="muted small">The chain has not answered yet. The rules show here when it does.</p>
      )}
      {rules && (
        <p class="muted small">
          Read on <Time unixTime={rules.readAt} />.
        </p>
      )}
      {caveats.map((caveat) => (
        <Callout key={caveat} tone="info">
          <p>{caveat}</p>
        </Callout>
      ))}
    </Card>
  );
}
