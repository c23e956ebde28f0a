import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it, vi } from "vitest";
import { spawnGavel } from "../../test/support/process.ts";
import { runPreview } from "./run-preview.ts";

const ANN = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const TOKEN = "0x9fE46736679d2D9a65F0992F2272dE9f3c7fa6e0";
const folder = mkdtempSync(join(tmpdir(), "gavel-preview-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, data) {
  writeFileSync(join(folder, name), data);
  return join(folder, name);
}

async function preview(name, data) {
  const stdout = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  await runPreview(saved(name, data), {});
  return stdout.mock.lastCall[0].replace(/ {2,}/g, " | ");
}

it("exits 1 and names the option where it must ask, and prints the chosen column, with no setting", async () => {
  const file = saved("ask.csv", `Address,Votes,Name,Payout\n${ANN},48000,Design,500`);
  expect(await spawnGavel(["preview", file], {}, folder).ended).toEqual({
    code: 1,
    output: expect.stringContaining("Choose one with --amount-column Votes or --amount-column Payout."),
  });
  const { code, output } = await spawnGavel(["preview", file, "--amount-column", "payout"], {}, folder).ended;
  expect([code, output]).toEqual([0, expect.stringMatching(/500 +Design.*Total: 500 in 1 row.*Ignored: "Votes"/s)]);
});

it("prints each row and each asset's total, and no terminal code", async () => {
  const rows = [
    `native,,${ANN},0.5,,\u001b[2Jhi`,
    `erc20,${TOKEN},ann.eth,1200,,`,
    `nft,${TOKEN},${ANN},,42,`,
    `native,0x${"0".repeat(40)},${ANN},1.25,,`,
  ];
  const text = await preview("mixed.csv", `token_type,token_address,receiver,amount,id,note\n${rows.join("\n")}`);
  expect(text.split("\n").slice(0, 9)).toEqual([
    "Line | Address | Amount | Asset | Note",
    `2 | ${ANN} | 0.5 | ETH | [2Jhi`,
    `3 | ann.eth | 1,200 | ${TOKEN}`,
    `4 | ${ANN} | 1 | NFT ${TOKEN} #42`,
    `5 | ${ANN} | 1.25 | ETH`,
    "",
    "Total: 1.75 ETH in 2 rows.",
    `Total: 1,200 ${TOKEN} in 1 row.`,
    `Total: 1 NFT ${TOKEN} in 1 row.`,
  ]);
});

it("names every bad row", async () => {
  await expect(preview("bad.csv", `${ANN.replace("C5", "c5")},1\n0x12,2\n${ANN},-3\n${ANN},4 days`)).rejects.toThrow(
    /line 1: .*checksum.*line 2: .*not an address.*line 3: .*negative.*line 4: /s,
  );
});

it("reads a Safe batch back from its calldata", async () => {
  const inputs = [
    { name: "to", type: "address" },
    { name: "value", type: "uint256" },
  ];
  const pay = {
    to: TOKEN,
    value: "0",
    contractMethod: { name: "transfer", inputs },
    contractInputsValues: { to: ANN, value: "0x10" },
  };
  const text = await preview(
    "batch.json",
    JSON.stringify({ chainId: "8453", transactions: [pay, pay, { to: ANN, value: "1500000000000000000" }] }),
  );
  expect(text).toContain(`1 | ${TOKEN} | transfer(${ANN}, 16)`);
  expect(text).toContain(`Total: 1.5 ETH in 3 transactions, on Base.\nTotal: 32 base units of the token ${TOKEN}.`);
});
