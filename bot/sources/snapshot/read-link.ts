import { Refusal } from "../../../governance/refusal.ts";

const MAX_LENGTH = 1000;
const SITE = /^(?:[\w-]+\.)*snapshot\.(?:box|org|page)$/;
const LINK = /^(?:https?:\/\/)?([^\s/?#]+\.[^\s/?#]+)(?:[/?]([^#]*))?(?:#\/?(.*))?$/i;
const NAME = /^[^\s/\\?#:@<>"'`]{1,64}$/u;
const PROPOSAL = /(?:^|\/)proposal\/(0x[\da-f]{64}|Qm[\da-z]{44})(?:\/|$)/i;
const ADDRESS = /(?<![\da-z])0x[\da-f]{40}(?![\da-z])/i;

/** How a space is named: by its id, by one of its proposals, or by a domain of its own. */
export type SpaceName = { id: string } | { proposal: string } | { domain: string };

/** Without what a sentence or Discord puts around it. */
const bare = (typed: string) =>
  typed
    .slice(0, MAX_LENGTH)
    .replace(/\p{Cf}(?<!\u200d)/gu, "")
    .replace(/^[\s<(["'`“‘]+|[\s>)\]"'`”’.,;!]+$/g, "");

/** Whether what a moderator pasted into `/dao add` is meant as a space. An address, alone or in a link, is a governor's. */
export function isSpaceName(typed: string): boolean {
  const text = bare(typed);
  if (ADDRESS.test(text)) return /#\/s(?:-tn)?(?::|%3a)/i.test(text);
  const [, host = "", path, route] = LINK.exec(text.replace(/^s(?:-tn)?:/i, "")) ?? [];
  return SITE.test(host.toLowerCase()) || route !== undefined || (host !== "" && !path && /\.\p{L}+$/u.test(host));
}

function idIn(part: string): SpaceName {
  const [, prefix, name = ""] = /^(?:([\w-]+):)?(.*)$/s.exec(part.toLowerCase()) ?? [];
  if (prefix && prefix !== "s" && prefix !== "s-tn") {
    throw new Refusal(
      "That space is on a chain, and not in Snapshot's hub. If it is a governor, give its address to /dao add.",
    );
  }
  if (!NAME.test(name)) {
    throw new Refusal("That is not a Snapshot space. Give its name, such as ens.eth, or paste a link to its page.");
  }
  // The site knows a few old names that have no ending.
  return { id: name.includes(".") ? name : `${name}.eth` };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Reads a space's name, or any link to its pages. No link is ever opened. */
export function readSpaceName(typed: string): SpaceName {
  const text = bare(typed);
  const [, given = "", path, fragment] = LINK.exec(text) ?? [];
  if (!given || (path === undefined && fragment === undefined && !/^https?:/i.test(text)))
    return idIn(text.replace(/^#\//, ""));

  const host = given.toLowerCase();
  const route = decoded((fragment ?? path ?? "").split("?")[0] ?? "");
  const parts = route.split("/").filter(Boolean);
  const part = parts[{ org: 2, delegate: 1 }[parts[0] ?? ""] ?? 0] ?? "";
  if (/[.:]/.test(part)) return idIn(part);
  const proposal = PROPOSAL.exec(route)?.[1];
  if (proposal) return { proposal: /^0x/i.test(proposal) ? proposal.toLowerCase() : proposal };
  return SITE.test(host) ? idIn(part) : { domain: host };
}
