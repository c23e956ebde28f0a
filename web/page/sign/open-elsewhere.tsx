import { useEffect, useState } from "preact/hooks";
import { CopyField } from "../ui/copy-field.tsx";
import { LINK } from "./link-api.ts";

/** A QR code, dark on light in either theme, since many scanners read no other. Its encoder loads on first use. */
export function QrCode({ text, label }: { text: string; label: string }) {
  const [rows, setRows] = useState<boolean[][]>();
  useEffect(() => {
    void import("uqr").then(({ encode }) => setRows(encode(text, { border: 3 }).data));
  }, [text]);

  if (!rows) return <div class="qr" />;
  const squares = rows.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="qr" viewBox={`0 0 ${rows.length} ${rows.length}`} role="img" aria-label={label}>
      <path d={squares.join("")} />
    </svg>
  );
}

const WALLET_APPS = [
  { name: "MetaMask", href: `https://link.metamask.io/dapp/${LINK.replace(/^https?:\/\//, "")}` },
  { name: "Coinbase Wallet", href: `https://go.cb-w.com/dapp?cb_url=${encodeURIComponent(LINK)}` },
];

/** Whether wallet apps are likely to be on this device, and not on one that could scan its screen. */
function onPhone(): boolean {
  return matchMedia("(pointer: coarse), (max-width: 32rem)").matches;
}

/** Ways to take this link to where the member's wallet is. */
export function OpenElsewhere() {
  return (
    <>
      {onPhone() ? (
        <div class="stack-tight">
          {WALLET_APPS.map(({ name, href }) => (
            <a key={name} class="button" href={href} rel="noreferrer">
              Open in {name}
            </a>
          ))}
        </div>
      ) : (
        <>
          <p class="muted small">Scan this with your phone to go on in its wallet app.</p>
          <QrCode text={LINK} label="QR code of this link" />
        </>
      )}
      <CopyField label="Link for any wallet's browser" value={LINK} maxRows={2} />
    </>
  );
}

/** WalletConnect's invitation, for a wallet app on this device or another. */
export function Pairing({ uri }: { uri: string }) {
  return (
    <>
      <h2>Pair with your wallet app</h2>
      {onPhone() ? (
        <a class="button" href={uri}>
          Open my wallet app
        </a>
      ) : (
        <QrCode text={uri} label="WalletConnect QR code" />
      )}
      <CopyField label="Pairing code" value={uri} maxRows={2} />
    </>
  );
}
