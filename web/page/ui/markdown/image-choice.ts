import { createContext } from "preact";

/** Which images from other sites a reader has asked for. A page that does not provide it can only link to them. */
export const ImageChoice = createContext<{
  ipfsGateway: string | null;
  allowed: string[];
  allow(urls: string[]): void;
} | null>(null);
