import type { LinkError } from "../../server/page-data.ts";
import { Callout } from "../ui/callout.tsx";
import { Primary, Status, WaysBack } from "./controls.tsx";
import { noticeOf } from "./stage.ts";
import { useFlow } from "./use-flow.ts";

/** A link that cannot be opened. What was signed with it before is still followed: a multisig outlasts its link. */
export function Unavailable({ error, outcome }: LinkError) {
  const [{ notice: earlier }] = useFlow({ chains: [] });
  const refused = error.code === "refused";
  const notice = earlier ?? (outcome && outcome.message !== error.message ? noticeOf(outcome) : undefined);
  const heading = outcome ? "This link has expired" : refused ? "This link cannot be used" : "This link did not open";

  return (
    <section class="card stack alone">
      <h1>{earlier ? "Your earlier request" : heading}</h1>
      {notice ? (
        <Status notice={notice} />
      ) : (
        <Callout tone="warning">
          <p class="quoted">{error.message}</p>
        </Callout>
      )}
      {outcome?.back && <WaysBack ways={outcome.back} />}
      {!notice && !refused && <Primary onSubmit={() => location.reload()}>Try again</Primary>}
    </section>
  );
}
