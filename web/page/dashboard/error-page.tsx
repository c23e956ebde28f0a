import type { ErrorBody } from "../../server/page-data.ts";
import { pageUrl } from "./site.ts";

export function ErrorPage({ error }: ErrorBody) {
  const lasting = error.code === "not_found" || error.code === "refused";
  return (
    <section class="card stack alone">
      <h1>{lasting ? "Nothing was found here" : "This page did not open"}</h1>
      <p class="muted quoted">{error.message}</p>
      <a class="button primary" href={lasting ? pageUrl("/") : location.href}>
        {lasting ? "See all DAOs" : "Try again"}
      </a>
    </section>
  );
}
