import { DiscordAPIError, type RateLimitData, RateLimitError } from "discord.js";
import { expect, it } from "vitest";
import { askedWaitMs, fromDiscord, isRefused, isRefusedAs, NoAnswer, refusedFields } from "./failure.ts";

const refusal = (code: number, more = {}) =>
  new DiscordAPIError({ code, message: "No", ...more }, code, 400, "POST", "/", {});
const rateLimit = new RateLimitError({ retryAfter: 7000 } as RateLimitData);
const lost = Object.assign(new Error("socket hang up"), { code: 10_003 });

it("tells a refusal from a rate limit and from a lost answer", () => {
  const failures = [refusal(10_003), rateLimit, lost];
  expect(failures.map(isRefused)).toEqual([true, false, false]);
  expect(failures.map(askedWaitMs)).toEqual([null, 7000, null]);
  expect(failures.map((error) => isRefusedAs(error, "locked", "channelGone"))).toEqual([true, false, false]);
  expect(isRefusedAs(refusal(10_003), "messageGone")).toBe(false);
});

it("marks only a failure with no answer as such", async () => {
  for (const answer of [refusal(50_013), rateLimit])
    await expect(fromDiscord(Promise.reject(answer))).rejects.toBe(answer);
  const marked = await fromDiscord(Promise.reject(lost)).catch((error: unknown) => error);
  expect(marked).toBeInstanceOf(NoAnswer);
  expect(marked).toHaveProperty("cause", lost);
});

it("names the fields of an invalid message, however it was wrapped", () => {
  const errors = { message: { embeds: { 0: { title: { _errors: [{ code: "LONG", message: "Too long" }] } } } } };
  expect(refusedFields(refusal(50_035, { errors }))).toEqual(["embeds.0.title"]);
  expect(refusedFields(refusal(50_013))).toBeNull();
});
