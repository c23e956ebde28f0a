export { spendsOf } from "./spends.ts";
export { summariseActions } from "./summarise.ts";
export { type TokenInfo, tokenInfo } from "./token-info.ts";
