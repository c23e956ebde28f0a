import {
  type APIActionRowComponent,
  type APIButtonComponentWithURL,
  type APIComponentInMessageActionRow,
  DiscordAPIError,
  RateLimitError,
  RESTJSONErrorCodes,
} from "discord.js";

type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

const AUTOMOD_BLOCKED = [200_000, 200_001];
const LINK_BLOCKED = 240_000;
const NO_MUTUAL_SERVER = 50_278;

/** The refusals that Gavel tells apart, by Discord's codes. */
const REFUSALS = {
  messageGone: [RESTJSONErrorCodes.UnknownMessage],
  channelGone: [RESTJSONErrorCodes.UnknownChannel],
  memberGone: [RESTJSONErrorCodes.UnknownMember, RESTJSONErrorCodes.UnknownUser],
  forbidden: [RESTJSONErrorCodes.MissingPermissions, RESTJSONErrorCodes.MissingAccess],
  archived: [RESTJSONErrorCodes.InvalidActionOnArchivedThread],
  locked: [RESTJSONErrorCodes.ThreadLocked],
  threadExists: [RESTJSONErrorCodes.ThreadAlreadyCreatedForMessage],
  filtered: [...AUTOMOD_BLOCKED, LINK_BLOCKED],
  directClosed: [RESTJSONErrorCodes.CannotSendMessagesToThisUser, NO_MUTUAL_SERVER],
  directTooFast: [RESTJSONErrorCodes.OpeningDirectMessagesTooFast],
  answered: [RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged],
} satisfies Record<string, number[]>;

/** Discord gave no answer, or none that could be read. */
export class NoAnswer extends Error {
  override name = "NoAnswer";
}

/** Marks a failure as Discord's. Nothing else could: a lost connection to the database looks just the same. */
export async function fromDiscord<Result>(request: Promise<Result>): Promise<Result> {
  try {
    return await request;
  } catch (error) {
    if (isRefused(error) || askedWaitMs(error) !== null) throw error;
    throw new NoAnswer("Discord did not answer.", { cause: error });
  }
}

/** Whether Discord turned a request down, which means that it had no effect. */
export const isRefused = (error: unknown): error is DiscordAPIError => error instanceof DiscordAPIError;

/** Whether Discord refused a request in one of these ways. */
export function isRefusedAs(error: unknown, ...ways: (keyof typeof REFUSALS)[]): boolean {
  return isRefused(error) && ways.some((way) => REFUSALS[way].some((code) => code === error.code));
}

/** How long Discord has asked Gavel to wait. `null` for any failure but a rate limit. */
export const askedWaitMs = (error: unknown) => (error instanceof RateLimitError ? error.retryAfter : null);

/** What the log says when a link button's address is refused. It never has the address, which may be signed. */
export const LINK_REFUSED =
  "Discord refused the address of a link button. If it leads to Gavel, set PUBLIC_URL to a public host name";

function pathsIn(node: unknown, path: string[]): string[] {
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([key, child]) =>
    key === "_errors" ? [path.join(".")] : pathsIn(child, [...path, key]),
  );
}

/** The fields that error 50035 names, such as `components.0.components.3.url`. `null` for any other error. */
export function refusedFields(error: unknown): string[] | null {
  if (!isRefused(error) || error.code !== RESTJSONErrorCodes.InvalidFormBodyOrContentType) return null;
  const paths = pathsIn("errors" in error.rawError ? error.rawError.errors : null, []);
  // A forum post wraps its message, and so does the first answer to an interaction.
  return paths.map((path) => path.replace(/^(message|data)\./, "")).filter(Boolean);
}

/** A message's rows without the link buttons that Discord refused, and those buttons. */
export function splitRefusedLinks(rows: Row[], error: unknown) {
  const fields = refusedFields(error) ?? [];
  const refused = rows.flatMap(({ components }, row) =>
    components.filter(
      (one, place): one is APIButtonComponentWithURL =>
        "url" in one && fields.includes(`components.${row}.components.${place}.url`),
    ),
  );
  const kept = rows
    .map((row) => ({ ...row, components: row.components.filter((one) => !refused.some((link) => link === one)) }))
    .filter(({ components }) => components.length > 0);
  return { kept, refused };
}
