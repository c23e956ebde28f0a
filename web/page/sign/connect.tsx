import { useState } from "preact/hooks";
import type { WalletChain } from "../../../governance/signing/signing.ts";
import { Icon } from "../ui/icon.tsx";
import type { Wallet } from "../wallets/provider.ts";
import { Primary, Secondary } from "./controls.tsx";
import type { Flow } from "./flow.ts";
import { OpenElsewhere } from "./open-elsewhere.tsx";
import { OpenInSafe } from "./open-in-safe.tsx";

interface Props {
  wallets: Wallet[];
  anyInBrowser: boolean;
  chains: WalletChain[];
  flow: Flow;
}

/** The first stage: the wallets in this browser, or the ways to reach one. */
export function Connect({ wallets, anyInBrowser, chains, flow }: Props) {
  const [chosenId, choose] = useState<string>();
  const [askedForElsewhere, setElsewhere] = useState(false);
  const [inSafe, setInSafe] = useState(false);
  if (inSafe) return <OpenInSafe chains={chains} onBack={() => setInSafe(false)} />;

  const elsewhere = askedForElsewhere || !anyInBrowser;
  const chosen = wallets.find(({ id }) => id === chosenId) ?? wallets[0];

  const choice = wallets.length > 1 && (
    <fieldset class="stack-tight">
      <legend>Choose a wallet</legend>
      {wallets.map((wallet) => (
        <label key={wallet.id} class="identity choice">
          <WalletIcon icon={wallet.icon} />
          <span class="quoted">{wallet.name}</span>
          <input type="radio" name="wallet" checked={wallet === chosen} onChange={() => choose(wallet.id)} />
        </label>
      ))}
    </fieldset>
  );

  return (
    <>
      {!chosen && <h2>No wallet in this browser</h2>}
      {chosen && !choice && (
        <div class="identity">
          <WalletIcon icon={chosen.icon} />
          <div>
            <h2 class="quoted">{chosen.name}</h2>
            <p class="muted small">Connecting signs nothing.</p>
          </div>
        </div>
      )}
      {chosen && (
        <Primary onSubmit={() => flow.connect(chosen)} fields={choice}>
          Connect wallet
        </Primary>
      )}
      {elsewhere && <OpenElsewhere />}
      <div class="alternatives">
        {elsewhere ? (
          <Secondary onClick={() => setInSafe(true)}>Open in Safe</Secondary>
        ) : (
          <Secondary onClick={() => setElsewhere(true)}>Open elsewhere</Secondary>
        )}
        <Secondary onClick={flow.chooseOwnTool}>Use my own tool</Secondary>
      </div>
    </>
  );
}

/** A wallet's own picture, or a plain one. */
export function WalletIcon({ icon }: { icon: string | undefined }) {
  return icon ? <img src={icon} alt="" /> : <Icon name="wallet" />;
}
