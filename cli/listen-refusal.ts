import { Refusal } from "../governance/refusal.ts";
import type { Config } from "./config.ts";

export function listenRefusal(error: unknown, { HOST, PORT }: Config): Refusal {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "EADDRINUSE") return new Refusal(`Port ${PORT} is taken. Stop what is using it, or set another PORT.`);
  return new Refusal(`Gavel cannot listen on ${HOST}:${PORT} (${code}). Check HOST and PORT.`);
}
