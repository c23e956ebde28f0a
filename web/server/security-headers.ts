import type { FastifyHelmetOptions } from "@fastify/helmet";
import type { FastifyReply } from "fastify";
import { SAFE_APP_ORIGIN } from "./safe-origin.ts";

const WALLETCONNECT_RELAY = "wss://relay.walletconnect.org";
/** Attests to the wallet which site is asking. */
const WALLETCONNECT_VERIFY = "https://verify.walletconnect.org";

/** Pages load from this server alone, tell no one where they came from, and are framed only by Safe's app. */
export function securityHeaders(publicUrl: URL, walletConnect: boolean): FastifyHelmetOptions {
  return {
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        styleSrc: ["'self'"],
        // Wallets announce their icons as data URIs.
        imgSrc: ["'self'", "data:"],
        connectSrc: walletConnect ? ["'self'", WALLETCONNECT_RELAY] : ["'self'"],
        frameSrc: walletConnect ? [WALLETCONNECT_VERIFY] : ["'none'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: [SAFE_APP_ORIGIN],
      },
    },
    // This older header cannot name an origin; frame-ancestors does its job.
    xFrameOptions: false,
    // Passkey wallets sign in a pop-up that answers its opener.
    crossOriginOpenerPolicy: { policy: "same-origin-allow-popups" },
    referrerPolicy: { policy: "no-referrer" },
    strictTransportSecurity: publicUrl.protocol === "https:" && { includeSubDomains: false },
  };
}

/** For a proposal's page, which loads an image from elsewhere once its reader has asked for that. */
export function allowImagesFromElsewhere(reply: FastifyReply): void {
  const policy = `${reply.getHeader("content-security-policy")}`;
  reply.header("content-security-policy", policy.replace("img-src 'self'", "img-src 'self' https: http:"));
}
