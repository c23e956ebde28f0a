import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { stageIn, startSurroundings } from "../support/stage.ts";
import { abisOf, cliOf, commandsOf, packageOf, routesOf, type Surface, settingsOf } from "./support/surface.ts";
import { PINS, pinned } from "./support/world.ts";

const ROOT = fileURLToPath(new URL(".", import.meta.resolve("gavel-bot/package.json")));

let stage;
let routes: string[];

beforeAll(async () => {
  stage = stageIn(await startSurroundings({ METRICS_TOKEN: "turns-the-route-on" }));
  routes = await routesOf(stage.start);
});
afterAll(() => stage.close());

function expectAll(released: unknown[], today: unknown[] = [], what = "what is gone") {
  expect(released.length).toBeGreaterThan(0);
  const gone = released.filter((one) => !today.includes(one));
  expect.soft(gone, what).toEqual([]);
}

describe.each(PINS)("what %s offered", (pin) => {
  const released: Surface = JSON.parse(readFileSync(pinned(pin, "surface.json"), "utf8"));

  it("takes each slash command as it was typed", () => {
    const commands = commandsOf(stage.discord.commands());
    expectAll(Object.keys(released.commands), Object.keys(commands));

    for (const [command, options] of Object.entries(released.commands)) {
      const today = commands[command] ?? {};
      const demanded = Object.keys(today).filter((name) => today[name].required && !options[name]?.required);
      expect.soft(demanded, `the options that /${command} newly requires`).toEqual([]);

      for (const [name, { type, choices }] of Object.entries(options)) {
        const where = `/${command} ${name}`;
        expect.soft(today[name]?.type, `the type of ${where}`).toBe(type);
        // An option with no fixed choices takes any value, the released ones among them.
        if (!today[name]?.choices) continue;
        if (choices) expectAll(choices, today[name].choices, `the choices gone from ${where}`);
        else expect.soft(today[name].choices, `the choices of ${where}, which took any value`).toBeUndefined();
      }
    }
  });

  it("has each command and flag of the command line", async () => expectAll(released.cli, await cliOf(ROOT)));

  it("serves each route", () => expectAll(released.routes, routes));

  it("reads each setting", async () => expectAll(released.settings, await settingsOf(ROOT, stage.env)));

  it("has each program and export of the package", () => expectAll(released.package, packageOf(ROOT)));

  it("has each function, event and error of each contract", () => {
    const abis = abisOf(ROOT);
    expectAll(Object.keys(released.abis), Object.keys(abis));
    for (const [name, abi] of Object.entries(released.abis)) expectAll(abi, abis[name], `what is gone from ${name}`);
  });
});
