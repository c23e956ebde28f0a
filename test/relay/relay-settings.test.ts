import { parseEther, parseUnits } from "ethers";
import { expect, it } from "vitest";
import { feesWithin, raiseFees } from "../../chain/relay/fees.ts";
import { readConfig } from "../../cli/config.ts";
import { relayOptionsOf } from "../../cli/relay-settings.ts";

const KEY = "5e".repeat(32);
const [ONE, TWO] = ["1a", "2b"].map((byte) => `0x${byte.repeat(20)}`);
const read = (settings) =>
  relayOptionsOf(
    readConfig({ DISCORD_TOKEN: "t", RPC_URL: "http://127.0.0.1:1", RELAYER_PRIVATE_KEY: KEY, ...settings }),
  );

it("pays for no DAO unless told, within the documented limits", () => {
  expect(read({})).toMatchObject({
    relayDaos: [],
    autoExecuteDaos: [],
    dailyBudget: { usual: parseEther("0.2") },
    maxGasPrice: { usual: parseUnits("50", "gwei") },
    minPower: { usual: parseEther("1") },
    maxGas: 500_000n,
    maxExecutionGas: 3_000_000n,
  });
  expect(read({ RELAYER_PRIVATE_KEY: "" })).toBeNull();
});

it.each([`${ONE},base:${TWO}`, ` ${ONE.toUpperCase()} ; Base: ${TWO},`, `${ONE} 8453:${TWO}`])(
  "reads the list %s",
  (list) => {
    expect(read({ RELAY_DAOS: list }).relayDaos).toEqual([
      { chainId: null, address: ONE },
      { chainId: 8453, address: TWO },
    ]);
  },
);

it("reads an amount for all and others for single chains", () => {
  expect(read({ RELAY_DAILY_BUDGET: "0.05 ETH, polygon:1,500.5" }).dailyBudget).toEqual({
    usual: parseEther("0.05"),
    exceptions: new Map([[137, parseEther("1500.5")]]),
  });
});

it.each([
  [{ RELAYER_PRIVATE_KEY: KEY.slice(2) }, "RELAYER_PRIVATE_KEY must be a private key"],
  [{ RELAYER_PRIVATE_KEY: "", AUTO_EXECUTE_DAOS: ONE }, "AUTO_EXECUTE_DAOS needs RELAYER_PRIVATE_KEY"],
  [{ RELAY_DAOS: `atlantis:${ONE}` }, "RELAY_DAOS must be governors' addresses"],
  [{ RELAY_DAOS: `0x${KEY}` }, "RELAY_DAOS must be governors' addresses"],
  [{ RELAY_DAILY_BUDGET: "-1" }, "RELAY_DAILY_BUDGET must be an amount"],
  [{ RELAY_MAX_GAS: "500" }, "RELAY_MAX_GAS must be a whole amount of gas"],
])("refuses %o, and quotes no key", (settings, fault) => {
  expect(() => read(settings)).toThrow(fault);
  expect(() => read(settings)).not.toThrow("5e5e");
});

const market = { price: 110n, offer: { maxFee: 210n, tip: 10n } };

it("never offers more than the cap", () => {
  expect([109n, 150n, 500n].map((cap) => feesWithin(market, cap)?.maxFee)).toEqual([undefined, 150n, 210n]);
  expect(raiseFees(market.offer, market, 236n)).toBeNull();
});

it("raises both fees by an eighth, until they are three times the going offer", () => {
  expect(raiseFees(market.offer, market, 1000n)).toEqual({ maxFee: 237n, tip: 12n });
  expect(raiseFees({ maxFee: 200n, tip: null }, market, 1000n)).toEqual({ maxFee: 226n, tip: null });
  expect(raiseFees({ maxFee: 600n, tip: 10n }, market, 1000n)).toBeNull();
});
