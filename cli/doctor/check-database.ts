import { engineOf } from "../../db/connection.ts";
import { inspectDatabase } from "../../db/inspect.ts";
import { Refusal } from "../../governance/refusal.ts";
import { findingsOn } from "./finding.ts";

const STATES = {
  new: "is new. Gavel will set it up when it starts.",
  older: "is from an earlier release. Gavel will back it up and migrate it when it starts. Then check again.",
  current: "is up to date, and can be written to.",
};

/** Also gives the channels that the database names, for the checks that follow. */
export async function checkDatabase(url: string) {
  const { ok, warn, fail } = findingsOn("Database");
  try {
    const { state, channels } = await inspectDatabase(url);
    const text = `${engineOf(url) === "sqlite" ? url : "The PostgreSQL database"} ${STATES[state]}`;
    return { finding: state === "older" ? warn(text) : ok(text), channels };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { finding: fail(error.message), channels: [] };
  }
}
