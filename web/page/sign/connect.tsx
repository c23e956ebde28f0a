import { useState } from "preact/hooks";
import { Icon } from "../ui/icon.tsx";
import type { Wallet } from "../wallets/provider.ts";
import { Primary, Secondary } from "./controls.tsx";
import type { Flow } from "./flow.ts";
import { OpenElsewhere, OpenInSafe } from "./open-elsewhere.tsx";

/** The first stage: the wallets in this browser, or the ways to reach one. */
export function Connect({ wallets, anyInBrowser, flow }: { wallets: Wallet[]; anyInBrowser: boolean; flow: Flow }) {
  const [chosenId, choose] = useState<string>();
  const [askedForElsewhere, setElsewhere] = useState(false);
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
        {elsewhere ? <OpenInSafe /> : <Secondary onClick={() => setElsewhere(true)}>Open elsewhere</Secondary>}
        <Secondary onClick={flow.chooseOwnTool}>Use my own tool</Secondary>
      </div>
    </>
  );
}

/** A wallet's own picture, or a plain one. */
export function WalletIcon({ icon }: { icon: string | undefined }) {
  return icon ? <img src={icon} alt="" /> : <Icon name="wallet" />;
}
