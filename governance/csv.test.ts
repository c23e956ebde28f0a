import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readAddressRows, readCsv } from "./csv.ts";
import { readPayouts } from "./payouts.ts";

const pairsIn = (text: string) => readAddressRows(text, "list.csv").map(({ address, amount }) => [address, amount]);

describe("readCsv", () => {
  it("numbers rows by their line, past blank rows and cells that span lines", () => {
    expect(readCsv('a,"two\nlines"\n\n,,\nb,"say ""hi"""')).toEqual([
      { line: 1, cells: ["a", "two\nlines"] },
      { line: 5, cells: ["b", 'say "hi"'] },
    ]);
  });

  it("keeps the rows below a stray quote", () => {
    expect(readCsv('a,"oops\nb,2\n').map(({ cells }) => cells)).toEqual([
      ["a", '"oops'],
      ["b", "2"],
    ]);
  });

  it("reads back any quoted table", async () => {
    const cell = fc.stringMatching(/^x[a",;\t ]{0,6}x$/);
    const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1 });
    const property = fc.property(table, fc.constantFrom(",", ";", "\t"), (rows, delimiter) => {
      const lines = rows.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join(delimiter));
      expect(readCsv(lines.join("\n")).map(({ cells }) => cells)).toEqual(rows);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("readAddressRows", () => {
  it.each([
    ["no header", "0xa,1\n0xb,2"],
    ["a title and blank rows", "Payroll,2026\n,\n\nAddress,Amount\n0xa,1\n,\n0xb,2\n\n"],
    ["a title but no header", "Payroll\n0xa,1\n0xb,2"],
    ["a header in other words", "Adresse;Betrag\n0xa;1\n0xb;2"],
    ["tabs and spaces", " 0xa \t 1\n0xb\t2 "],
    ["Excel's sep line", "sep=;\naddress;amount\n0xa;1\n0xb;2"],
    ["columns in another order", 'Name,Amount (ETH),Wallet Address\n"Doe; J",1,0xa\nRoe,2,0xb'],
    ["numbers in a column that is named for them", "address,amount,invoice no\n0xa,1,500\n0xb,2,5"],
    ["numbers after a semicolon", "address;amount;note\n0xa;1;500\n0xb;2;5"],
    ["notes that start with a number", 'address,amount,note\n0xa,1,2026-06-01\n0xb,2,"5"'],
    ["empty columns at the end", "address,amount,,\n0xa,1,,\n0xb,2,,"],
  ])("reads a list with %s", (_, text) => {
    expect(pairsIn(text)).toEqual([
      ["0xa", "1"],
      ["0xb", "2"],
    ]);
  });

  it("leaves a decimal comma in its cell", () => {
    expect(pairsIn("0xa;1,5")).toEqual([["0xa", "1,5"]]);
  });

  it("does not take a first row with a mangled address for a title", () => {
    expect(pairsIn("Oxa,1\n0xb,2")[0]).toEqual(["Oxa", "1"]);
    expect(pairsIn(`${"Ox".padEnd(42, "a")}\n0xb`)).toHaveLength(2);
    expect(pairsIn("address\nalice\n0xb")).toHaveLength(2);
  });

  it.each([
    ["address,amount\n0xa,1,000", "list.csv, line 2: the row has more than 2 cells"],
    ["0xa,1\n0xb,2,5", "line 2"],
    ["address,amount,note\n0xa,1,000", "line 2"],
    ["address,amount,note\n0xa,1,500", '"1,500" is ambiguous'],
    ["address,amount,note\n0xa,2,5", '"2,5" is ambiguous'],
    ["address,amount,note\n0xa,1,500.25 ETH", "ambiguous"],
    ['name,address,amount,note\n"Ann\nLee",0xa,1500,5', "ambiguous"],
    ["address,amount,balance\n0xa,1,2", '"balance" is a second column'],
    ["address,amount\n", "lists no addresses"],
  ])("refuses %j", (text, cause) => {
    expect(() => pairsIn(text)).toThrow(cause);
  });
});

describe("readPayouts", () => {
  const inEther = (text) => readPayouts(text, "pay.csv", { symbol: "ETH" });

  it.each([
    "June payroll\n0xa,50",
    "Total payouts,June and July\n0xa,50",
    "Payroll,Q3\nto,amount\n0xa,50",
    "Payee,Total due\n0xa,50",
    "ADRESSE;BETRAG\n0xa;50",
    "to,ETH\n0xa,50",
    "to,Amount in $ETH\n0xa,50",
    "address,tokens,unit price\n0xa,50,1.5 each",
    "address,amount,token_type\n0xa,50,native",
  ])("reads %j", (text) => {
    expect(inEther(text)).toMatchObject([{ address: "0xa", amount: "50" }]);
  });

  it.each([
    ["to,USDC\n0xa,50", "USDC"],
    ["to,seed\n0xa,50", "seed"],
    ["to,amount_usdc\n0xa,50", "usdc"],
    ["to,amountDai\n0xa,50", "Dai"],
    ["payee,amount in USD\n0xa,50", "USD"],
    ["Empfänger;Betrag (€)\n0xa;50", "€"],
    ["Contributor,ARB\n0xa,50", "ARB"],
    ["note,address,Allocation (seed)\nx,0xa,50", "seed"],
    ["address,amount,token_type\n0xa,50,SEED", "SEED"],
    ["address,amount,note\n0xa,50,usdc", "usdc"],
  ])("does not pay %j in ETH", (text, unit) => {
    expect(() => inEther(text)).toThrow(`it says "${unit}", but this proposal pays whole ETH`);
  });
});
