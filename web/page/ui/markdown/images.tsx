import { useContext, useState } from "preact/hooks";
import { plural } from "../../../../governance/text/format.ts";
import { Icon } from "../icon.tsx";
import { ImageChoice } from "./image-choice.ts";
import { AWAY, webAddress } from "./links.tsx";

const INLINE_IMAGE = /^data:image\/(?:png|jpeg|gif|webp);base64,/i;
const HOSTS_NAMED = 5;

/** An image on another site would tell that site who is reading, so the reader's browser gets it only when asked to. */
export function Image({ from, alt, inLink }: { from: string; alt: string; inLink: boolean }) {
  const choice = useContext(ImageChoice);
  const [hasFailed, setFailed] = useState(false);
  if (INLINE_IMAGE.test(from)) return <img src={from} alt={alt} />;
  const url = webAddress(from, choice?.ipfsGateway);
  const name = alt || "Image";
  if (url && choice?.allowed.includes(url.href) && !hasFailed) {
    return <img src={url.href} alt={name} referrerpolicy="no-referrer" onError={() => setFailed(true)} />;
  }

  const inside = (offer: string) => (
    <>
      <Icon name="image" />
      <span>
        <bdi>{name}</bdi>
        {offer && <span class="destination"> · {offer}</span>}
      </span>
    </>
  );
  if (!url || inLink) return <span class="remote-image">{inside(hasFailed ? "it did not load" : "")}</span>;
  if (choice && !hasFailed) {
    return (
      <button type="button" class="remote-image" onClick={() => choice.allow([url.href])}>
        {inside(`load it from ${url.host}`)}
      </button>
    );
  }
  return (
    <a class="remote-image" href={url.href} {...AWAY}>
      {inside(`${hasFailed ? "it did not load, so " : ""}open it from ${url.host}`)}
    </a>
  );
}

/** Loads all of a text's images at once, those inside links too. */
export function AllImages({ from }: { from: string[] }) {
  const choice = useContext(ImageChoice);
  const urls = from.flatMap((each) => webAddress(each, choice?.ipfsGateway) ?? []);
  const waiting = urls.filter(({ href }) => !choice?.allowed.includes(href));
  if (!choice || waiting.length === 0) return null;
  const hosts = [...new Set(waiting.map(({ host }) => host))];
  const others = hosts.length > HOSTS_NAMED ? ` and ${plural(hosts.length - HOSTS_NAMED, "other site")}` : "";
  return (
    <p class="muted small">
      <button type="button" class="link" onClick={() => choice.allow(waiting.map(({ href }) => href))}>
        Load {plural(waiting.length, "image")}
      </button>{" "}
      from {hosts.slice(0, HOSTS_NAMED).join(", ")}
      {others}, which will see your IP address.
    </p>
  );
}
