import { CopyField } from "../ui/copy-field.tsx";
import { QrCode } from "../ui/qr-code.tsx";
import { LINK } from "./link-api.ts";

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
