import { Refusal } from "../../governance/refusal.ts";

/** What was asked for is not in the record. */
export class NotFound extends Refusal {
  override name = "NotFound";
}

/** The request is sound, and may be answered later. */
export class Busy extends Refusal {
  override name = "Busy";
}

/** The request needs the chain, which does not answer. */
export class Unavailable extends Refusal {
  override name = "Unavailable";
}
