import type { TokenInfo } from "../../../../../chain/actions/token-info.ts";
import { checkAsset, type NamedAsset, standsForCurrency, symbolIn } from "../../../../../governance/lists/assets.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
import { currencyOf, type Request } from "../request.ts";
import { isNft } from "./payment.ts";
import { readToken } from "./read-token.ts";

/** `null` is the chain's own currency. */
type Token = TokenInfo | null;

/** Finds the token that each row of a file names. `given` is the `token` option, which is for rows that name none. */
export function rowTokens(request: Request, given: Token | undefined) {
  const currency = currencyOf(request).symbol;
  const found = new Map<string, Promise<Token>>();
  const symbolOf = (token: Token) => token?.symbol ?? currency;
  const isCalled = (token: Token, word: string) => symbolIn(word) === symbolIn(symbolOf(token));

  function lookUp(typed: string): Promise<Token> {
    const token = found.get(typed) ?? readToken(request, typed);
    found.set(typed, token);
    return token;
  }

  /** `undefined` if the server knows none by that name. */
  async function called(word: string): Promise<Token | undefined> {
    if (given !== undefined && isCalled(given, word)) return given;
    return lookUp(symbolIn(word)).catch((error: unknown) =>
      error instanceof Refusal ? undefined : Promise.reject(error),
    );
  }

  async function named({ kind, address, names, hints, isBlank }: NamedAsset): Promise<Token> {
    if (address) return standsForCurrency(address) ? null : lookUp(address);
    if (kind === "native") return null;
    for (const { word, certain } of names.toSorted((a, b) => Number(b.certain) - Number(a.certain))) {
      const token = await called(word);
      if (token !== undefined) return token;
      const says = `It says "${word.slice(0, 50)}", and this server lists no one token by that name.`;
      if (certain)
        throw new Refusal(
          `${says} Give the token's address in the token option or in the file, and amounts in whole tokens.`,
        );
      if (given === undefined)
        throw new Refusal(`${says} Say what to pay in the token option: ${currency}, or an address.`);
    }
    if (given === undefined && isBlank)
      throw new Refusal(`The asset is missing. Write ${currency} if that is what it pays.`);
    const hint = given === undefined && hints.find((word) => !isCalled(null, word));
    if (!hint) return given ?? null;
    throw new Refusal(
      `The file also says "${hint.slice(0, 50)}". Say what to pay in the token option: ${currency}, or a token.`,
    );
  }

  return async (asset: NamedAsset): Promise<Token> => {
    checkAsset(asset);
    const token = await named(asset);
    const other = asset.names.find(({ word, certain }) => certain && !isCalled(token, word));
    if (other)
      throw new Refusal(
        `It says "${other.word.slice(0, 50)}", but the token is ${symbolOf(token)}. Correct one of them.`,
      );
    if (asset.kind && asset.kind !== "native" && !token) throw new Refusal("The token's address is missing.");
    if (asset.kind && asset.kind !== "native" && (asset.kind === "nft") !== isNft(token)) {
      throw new Refusal(
        `It says ${asset.kind}, but ${symbolOf(token) || "that token"} is ${isNft(token) ? "an" : "no"} NFT.`,
      );
    }
    return token;
  };
}
