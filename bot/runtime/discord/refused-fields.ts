import {
  type APIActionRowComponent,
  type APIButtonComponentWithURL,
  type APIComponentInMessageActionRow,
  DiscordAPIError,
  RESTJSONErrorCodes,
} from "discord.js";

type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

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
  if (!(error instanceof DiscordAPIError) || error.code !== RESTJSONErrorCodes.InvalidFormBodyOrContentType)
    return null;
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
