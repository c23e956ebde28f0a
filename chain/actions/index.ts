export { spendsOf } from "./spends.ts";
export { type TokenInfo, tokenInfo } from "./token-info.ts";
