import type { WalletChain } from "../../../governance/signing/signing.ts";

interface Props {
  chains: WalletChain[];
  chainId: number | undefined;
  onChange: (chainId: number) => void;
}

/** A choice of network, where there is one to make. */
export function NetworkField({ chains, chainId, onChange }: Props) {
  if (chains.length < 2) return null;
  return (
    <div class="field">
      <label for="network">Network</label>
      <select id="network" value={chainId} onChange={(event) => onChange(Number(event.currentTarget.value))}>
        {chains.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}
