import { unescape as percentDecode } from "node:querystring";
import { splitCredentials } from "./transport.ts";

const MAX_READ = 4000;
const MAX_KEPT = 300;
/** Shorter parts of a path or query are words such as `v2` and `base`, which an error may well use. */
const MIN_KEY_LENGTH = 6;

/** Makes a node's words fit for a log: one short line without any URL, or any part of this one that may be a key. */
export function scrubberFor(url: URL): (text: string) => string {
  const credentials = [url.username, url.password, splitCredentials(url).headers.authorization?.split(" ")[1] ?? ""];
  const parts = `${url.pathname}${url.search}`.split(/[/?&=]/).concat(url.hostname.split("."));
  const secrets = [url.host, url.hostname, ...credentials, ...parts.filter((part) => part.length >= MIN_KEY_LENGTH)]
    .flatMap((secret) => [secret, percentDecode(secret)])
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map((secret) => secret.replace(/[^\w]/g, "\\$&"))
    .map((secret) => (secret.length < MIN_KEY_LENGTH ? `(?<!\\w)${secret}(?!\\w)` : secret));
  const pattern = new RegExp(["(?:https?|wss?)://\\S+", ...secrets].join("|"), "gi");
  return (text) => text.slice(0, MAX_READ).replace(pattern, "[hidden]").replace(/\s+/g, " ").slice(0, MAX_KEPT);
}
