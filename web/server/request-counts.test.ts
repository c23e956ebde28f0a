import rateLimit from "@fastify/rate-limit";
import Fastify from "fastify";
import { expect, it, onTestFinished, vi } from "vitest";
import { RequestCounts } from "./request-counts.ts";

it("lets a visitor in again after a minute, though the clock has stepped back a day", async () => {
  const app = Fastify();
  onTestFinished(() => app.close());
  await app.register(rateLimit, { store: RequestCounts, max: 2, timeWindow: "1 minute" });
  app.get("/", async () => "in");
  const status = async (remoteAddress = "10.0.0.1") => (await app.inject({ url: "/", remoteAddress })).statusCode;
  expect([await status(), await status(), await status(), await status("10.0.0.2")]).toEqual([200, 200, 429, 200]);

  vi.spyOn(Date, "now").mockReturnValue(Date.now() - 86_400_000);
  vi.spyOn(performance, "now").mockReturnValue(performance.now() + 61_000);
  expect(await status()).toBe(200);
});
