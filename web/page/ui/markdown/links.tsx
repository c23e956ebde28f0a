import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import { tamed } from "../../../../governance/text/cut.ts";
import { ImageChoice } from "./image-choice.ts";

export const AWAY = { target: "_blank", rel: "noreferrer nofollow ugc" };
const IPFS = /^ipfs:\/\/(?:ipfs\/)?([a-z0-9]{32,}(?:[/?#].*)?)$/i;

/** Where a web address really leads, or an `ipfs://` one through the gateway. `null` for any other kind. */
export function webAddress(text: string, ipfsGateway?: string | null): URL | null {
  const [, content] = IPFS.exec(text) ?? [];
  try {
    if (content && ipfsGateway) {
      const url = new URL(`${ipfsGateway}/ipfs/${content}`);
      // Dots in its path could lead to anything else on the operator's gateway.
      return url.href.startsWith(new URL(`${ipfsGateway}/ipfs/`).href) ? url : null;
    }
    const url = new URL(text);
    return /^https?:$/.test(url.protocol) ? url : null;
  } catch {
    return null;
  }
}

interface Props {
  to: string;
  words: string;
  /** Its words may then be a picture's name, which nobody sees. */
  hasImage: boolean;
  children: ComponentChildren;
}

/** A proposer's link. Its host stands beside its words, so that it cannot pass for one of Gavel's. */
export function Link({ to, words, hasImage, children }: Props) {
  const url = webAddress(to, useContext(ImageChoice)?.ipfsGateway);
  const plain = to === "" || to.startsWith("#") || [words, `mailto:${words}`].includes(to);
  const evident = url ? !hasImage && `${words}/`.startsWith(`${url.origin}/`) : plain;
  return (
    <>
      {url ? (
        <a href={url.href} {...AWAY}>
          <bdi>{words.trim() ? children : "Link"}</bdi>
        </a>
      ) : (
        children
      )}
      {!evident && (
        <span class="destination">
          {" "}
          (<bdi dir="ltr">{url?.host ?? tamed(to)}</bdi>)
        </span>
      )}
    </>
  );
}
