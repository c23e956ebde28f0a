export { signInMessage } from "./message.ts";
export { verifySignIn } from "./verify-sign-in.ts";
export { verifySignature } from "./verify-signature.ts";
