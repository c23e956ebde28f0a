import type { NonVotersReply } from "../../../../governance/api/v2.ts";
import { useApi } from "../live/use-api.ts";
import { Account } from "../parts/address.tsx";
import { Card } from "../parts/card.tsx";
import { Answer, Empty, Reading } from "../parts/states.tsx";
import { power, proposalPath, type View } from "../site.ts";
import { useUnfolded } from "../view/address-bar.ts";

const SHOWN_AT_FIRST = 5;

/** Who could still vote on an open proposal. */
export function YetToVote({ dao, proposal }: View) {
  const asked = useApi<NonVotersReply>(`${proposalPath(proposal)}/non-voters`, {
    on: [`record:${dao.id}`],
  });
  const [isOpen, setOpen] = useUnfolded("absent");
  return (
    <Card title="Yet to vote">
      <Answer to={asked}>
        {(found) => (
          <Reading of={found}>
            {found.outlook && <p class="small quoted">{found.outlook}</p>}
            {found.items.length === 0 && !found.loading && <Empty title="Nobody is known who can still vote" />}
            <ul class="rows">
              {found.items.slice(0, isOpen ? undefined : SHOWN_AT_FIRST).map((each) => (
                <li key={each.address} class="row">
                  <div class="grow">
                    <Account address={each.address} name={each.name} />
                  </div>
                  <bdi class="row-end small number">{power(dao, each.power)}</bdi>
                </li>
              ))}
            </ul>
            {!isOpen && found.items.length > SHOWN_AT_FIRST && (
              <button type="button" class="button quiet" onClick={() => setOpen(true)}>
                Show the {found.items.length} largest
              </button>
            )}
            {found.basis === "last-vote" && found.items.length > 0 && (
              <p class="muted small">Earlier voters, by the weight of their last vote.</p>
            )}
          </Reading>
        )}
      </Answer>
    </Card>
  );
}
