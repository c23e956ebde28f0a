import type { ErrorBody } from "../../server/page-data.ts";
import { Callout } from "../ui/callout.tsx";
import { Primary, Status } from "./controls.tsx";
import { useFlow } from "./use-flow.ts";

/** A link that cannot be opened. What was signed with it before is still followed: a multisig outlasts its link. */
export function Unavailable({ error }: ErrorBody) {
  const [{ notice }] = useFlow([]);
  const refused = error.code === "refused";

  return (
    <section class="card stack alone">
      <h1>{notice ? "Your earlier request" : refused ? "This link cannot be used" : "This link did not open"}</h1>
      {notice ? (
        <Status notice={notice} />
      ) : (
        <Callout tone="warning">
          <p class="quoted">{error.message}</p>
        </Callout>
      )}
      {!notice && !refused && <Primary onSubmit={() => location.reload()}>Try again</Primary>}
    </section>
  );
}
