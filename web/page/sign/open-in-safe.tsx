import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { WalletChain } from "../../../governance/signing/signing.ts";
import { CopyField } from "../ui/copy-field.tsx";
import { Icon } from "../ui/icon.tsx";
import { hasShortName, safeLink } from "../wallets/safe-link.ts";
import { Secondary } from "./controls.tsx";
import { HexField } from "./hex-field.tsx";
import { LINK } from "./link-api.ts";
import { NetworkField } from "./network-field.tsx";

/** Opens this link as a Safe App. Safe's app must be told in which Safe, and only the member knows that. */
export function OpenInSafe({ chains, onBack }: { chains: WalletChain[]; onBack: () => void }) {
  const [text, setText] = useState("");
  const [chainId, setChainId] = useState(chains[0]?.id);
  const [tried, setTried] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => form.current?.querySelector("input")?.focus(), []);
  const chosen = chains.find(({ id }) => id === chainId);
  const link = safeLink(text, { chains, chosen }, LINK);

  function submit(event: Event) {
    event.preventDefault();
    setTried(true);
    form.current?.querySelector("a")?.click();
  }

  return (
    <>
      <div>
        <h2>Open in Safe</h2>
        <p class="muted small">
          {hasShortName(chosen)
            ? "This page opens as an app in your Safe. Opening it signs nothing."
            : `Gavel does not know what Safe calls ${chosen?.name ?? "your network"}. Paste the address with its short name in front, as in eth:0x…`}
        </p>
      </div>
      <form class="stack" onSubmit={submit} ref={form}>
        <HexField
          label="Your Safe's address"
          text={text}
          onInput={setText}
          problem={tried && "problem" in link ? link.problem : undefined}
        />
        <NetworkField chains={chains} chainId={chainId} onChange={setChainId} />
        {/* A real link, since the browsers inside chat apps may refuse a window that a script opens. */}
        {"href" in link ? (
          <a class="button primary" href={link.href} target="_blank" rel="noreferrer">
            Open in Safe
            <Icon name="external" />
          </a>
        ) : (
          <button type="submit" class="button primary">
            Open in Safe
          </button>
        )}
      </form>
      <CopyField label="Or add this in Safe as a custom app" value={LINK} maxRows={2} />
      <div class="alternatives">
        <Secondary onClick={onBack}>Go back</Secondary>
      </div>
    </>
  );
}
