import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseAmount } from "../input/parse-amount.ts";
import { formatAmount } from "../text/format.ts";
import { WhichColumn } from "./columns.ts";
import { readCsv } from "./csv.ts";
import { readList } from "./read-list.ts";

const [A, B, TOKEN] = ["a", "b", "c"].map((digit) => `0x${digit.repeat(40)}`);
const filled = (text) => text.replace(/0xa\b/g, A).replace(/0xb\b/g, B).replace(/0xc\b/g, TOKEN);
const read = (text, choices = {}) =>
  readList(filled(text), "list.csv", { choices, parts: ["assets", "names", "vesting"] });

function amountsIn(text, choices = {}) {
  const { entries, format } = read(text, choices);
  return entries.map(({ amount }) => formatAmount(parseAmount(amount, { ...format, decimals: 18 }), 18));
}

describe("readCsv", () => {
  const cellsOf = (text) => readCsv(filled(text)).map(({ line, cells }) => [line, ...cells]);

  it("numbers rows by their line, past blank rows and cells that span lines", () => {
    expect(cellsOf('a,"two\nlines"\n\n,,\nb,"say ""hi"""')).toEqual([
      [1, "a", "two\nlines"],
      [5, "b", 'say "hi"'],
    ]);
  });

  it.each(['0xa,1,"oops\n0xb,2,x\n', '0xa,1,"oops\n0xb,2,5"\n'])("keeps the rows below a stray quote in %j", (text) => {
    expect(cellsOf(text).map((row) => row.slice(0, 3))).toEqual([
      [1, A, "1"],
      [2, B, "2"],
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

describe("a list", () => {
  it.each([
    ["no header", "0xa,1\n0xb,2"],
    ["no header, and names first", "Ann,0xa,1\nBo,0xb,2"],
    ["a title and blank rows", "Payroll,2026\n,\n\nAddress,Amount\n0xa,1\n,\n0xb,2\n\n"],
    ["a title but no header", "Payroll\n0xa,1\n0xb,2"],
    ["the payer's address above the header", "From Safe,0xc\nWallet,Pay\n0xa,1\n0xb,2"],
    ["a header in other words", "Empfänger;Betrag\n0xa;1\n0xb;2"],
    ["tabs and spaces", " 0xa \t 1\n0xb\t2 "],
    ["Excel's sep line", "sep=;\naddress;amount\n0xa;1\n0xb;2"],
    ["columns in another order", 'Name,Amount (ETH),Wallet Address\n"Doe; J",1,0xa\nRoe,2,0xb'],
    ["numbers in a column that is named for them", "address,amount,invoice no\n0xa,1,500\n0xb,2,5"],
    ["numbers in a note, after a semicolon", "address;amount;note\n0xa;1;500\n0xb;2;5"],
    ["notes that start with a number", 'address,amount,note\n0xa,1,2026-06-01\n0xb,2,"5"'],
    ["empty columns at the end", "address,amount,,\n0xa,1,,\n0xb,2,,"],
    ["CSV Airdrop's columns", "token_type,token_address,receiver,amount,id\nerc20,0xc,0xa,1\nnft,0xc,0xb,2,420"],
    ["CSV Airdrop's older columns", "receiver,amount,token_address,decimals\n0xa,1,0xc,18\n0xb,2,,18"],
    [
      "CSV Airdrop's ids counting its rows",
      "token_type,token_address,receiver,amount,id\nerc20,0xc,0xa,1,0\nerc20,0xc,0xb,2,1",
    ],
    ["an explorer's columns", '"HolderAddress","Balance","PendingBalanceUpdate"\n"0xa","1","No"\n"0xb","2","No"'],
    ["a salary", "Name,Wallet,Salary\nAnn,0xa,1\nBo,0xb,2"],
    ["a token as its heading", "Name,Wallet,USDC\nAnn,0xa,1\nBo,0xb,2"],
    ["a column of tokens", "name,address,token,amount\nAnn,0xa,USDC,1\nBo,0xb,ETH,2"],
    ["months of vesting", "Address,Tokens,Vesting (months)\n0xa,1,24\n0xb,2,"],
    ["a rank and a share", "Rank,Address,Quantity,Percentage\n1,0xa,1,33.3\n2,0xb,2,66.7%"],
    ["percentages", "Address,Amount,Allocation (%),% of supply,Share in %\n0xa,1,5,5,5\n0xb,2,10,10,10"],
    ["periods", "Address,Amount,Year,Month,Hours\n0xa,1,2026,202606,160\n0xb,2,2026,6,40"],
    ["headings in capitals", "INDEX,ADDRESS,AMOUNT,PAYMENT ID\n0,0xa,1,77\n1,0xb,2,78"],
    ["an ID among headings that are not in capitals", "ID,Address,Amount\n7,0xa,1\n9,0xb,2"],
    ["a delegate beside each holder", "Holder,Delegate,Balance\n0xa,0xc,1\n0xb,0xc,2"],
    ["a total", "Name,Wallet,Pay\nAnn,0xa,1\nBo,0xb,2\nTotal,,3"],
    ["Disperse's spaces", "0xa 1\n0xb=2\n"],
    ["a section's name below a header in other words", "Contributor,USDC 2025\nCore team\n0xa,1\n0xb,2"],
    ["a token's address, in French", "Adresse du jeton;Bénéficiaire;Montant\n0xc;0xa;1\n0xc;0xb;2"],
    ["a symbol that starts with a digit", "address,amount,token\n0xa,1,1INCH\n0xb,2,1INCH"],
    ["German totals", "Name;Wallet;Betrag\nA;0xa;1\nB;0xb;2\nZwischensumme;;3\nInsgesamt;;3"],
    [
      "names that look like addresses, and hashes",
      `Name,ENS,Address,Amount,Tx\n0xAnn,ann.eth,0xa,1,0x${"d".repeat(64)}\nBo,,0xb,2,`,
    ],
    ["a total with no label", "0xa,1\n0xb,2\n,3"],
    [
      "sections with their totals",
      "Wallet,Pay\nDesign,\n0xa,1\nSubtotal,1\nWallet,Pay\n0xb,2\nSubtotal,2\nGrand total,3\nMade on Monday",
    ],
  ])("is read with %s", (_, text) => {
    expect(read(text).entries.map(({ address, amount }) => [address, amount])).toEqual([
      [A, "1"],
      [B, "2"],
    ]);
  });

  it("keeps names, notes, assets and schedules, and says what it used and ignored", () => {
    const { entries, account } = read(
      "Name,Wallet,Token,Pay,Role,Note,Vesting (months),Cliff\nAnn,0xa,usdc,5,Dev,June,24,1 year",
    );
    expect(entries).toMatchObject([
      {
        name: "Ann",
        note: "June",
        vesting: "24 months",
        cliff: "1 year",
        asset: { names: [{ word: "usdc", certain: true }] },
      },
    ]);
    expect(account).toEqual([
      'Used: "Wallet" for addresses, "Pay" for amounts, "Token" for assets, "Name" for names, "Note" for notes, "Vesting (months)" and "Cliff" for vesting.',
      'Ignored: "Role".',
    ]);
  });

  it.each([
    ["address,Amount (stETH)\n0xa,5", ["stETH"]],
    ["address,Amount (USDC.e)\n0xa,5", ["USDC.e"]],
    ["address,Amount (BANKLESS)\n0xa,5", ["BANKLESS"]],
    ["address,amount_usdc\n0xa,5", ["usdc"]],
    ["address,amountDai\n0xa,5", ["Dai"]],
    [",Amount in $ETH\n0xa,5", ["ETH"]],
    ["Nom;Adresse;Montant;Devise\nAl;0xa;5;ARB", ["ARB"]],
    ["ARB,0xa,5\nUSDC,0xb,3", ["ARB"]],
    ["USDC payouts for March\naddress,amount\n0xa,5", ["USDC"]],
    ["Token,0xc\naddress,amount\n0xa,5", [TOKEN]],
    ["address,amount\n0xa,5\nTotal,5 USDC", ["USDC"]],
    ["Name,Contract,Business unit,Wallet,Total due\nAl,Full-time,Growth,0xa,5", []],
    ["WALLET;NET SALARY\n0xa;5", []],
  ])("sees what may name an asset in %j", (text, words) => {
    const { names, hints } = read(text).entries[0].asset;
    expect([...names.map(({ word }) => word), ...hints]).toEqual(words);
  });

  it.each([
    "Name;Empfänger;Betrag\nBob;;700\nAl;0xa;5",
    "Bob,,7\nAl,0xa,5",
    "name,address,amount,note\nAl,0xa,500,March\nBo,TBD,500,Total for March",
  ])("keeps the payment that has no address in %j, to be refused", (text) => {
    expect(read(text).entries).toHaveLength(2);
  });

  it("does not take a first row with a mangled address for a title", () => {
    expect(read("Oxa,1\n0xb,2").entries[0].address).toBe("Oxa");
    expect(read(`${"Ox".padEnd(42, "a")}\n0xb`).entries).toHaveLength(2);
    expect(read("address\nalice\n0xb").entries).toHaveLength(2);
  });

  it.each([
    ['0xa,"1,200"\n0xb,2.5', ["1,200", "2.5"]],
    ['0xa,"1,200"\n0xb,"1,000,000"', ["1,200", "1,000,000"]],
    ["0xa;1,200\n0xb;2,5", ["1.2", "2.5"]],
    ["0xa;1.200\n0xb;1.000,5", ["1,200", "1,000.5"]],
    ["0xa,1.234\n0xb,0.125", ["1.234", "0.125"]],
    ['0xa,"1,200"\n0xb,300\nTotal,"1,500.00"', ["1,200", "300"]],
    ['0xa,"1,200"\n0xb,800\nTotal,"2,000"', ["1,200", "800"]],
    ["0xa;1,200\n0xb;1,800\nTotal;3", ["1.2", "1.8"]],
    ["token_address,receiver,amount\n,0xa,1.234", ["1.234"]],
  ])("takes the number format of %j from all its rows", (text, amounts) => {
    expect(amountsIn(text)).toEqual(amounts);
  });

  it.each([
    ['0xa,"1,200"\n0xb,5', "ambiguous"],
    ['0xa,"1,200"\n0xb,"1,800"\nTotal,"3,000"', "ambiguous"],
    ['0xa,"1,200"\n0xb,5\nTotal,7', "ambiguous"],
    ["0xa;1,5\n0xb;2.5", 'line 2: "2.5" is written for a decimal point, but "1,5" on line 1'],
    ["0xa;1500,000\n0xb;2.5", "not a number"],
    ["address,amount\n0xa,1,000", "line 2: the row has 3 cells, and the header names 2"],
    ["0xa,1\n0xb,2,5", 'line 2: "2,5" is ambiguous'],
    ["address,amount,note\n0xa,1,500", '"1,500" is ambiguous'],
    ["address,amount,note\n0xa,1,500.25 ETH", "ambiguous"],
    ["address,amount,year\n0xa,1,000", "ambiguous"],
    ["token_type,token_address,receiver,amount,id\nerc20,0xc,0xa,1,500\nerc20,0xc,0xb,7", '"1,500" is ambiguous'],
    ['name,address,amount,note\n"Ann\nLee",0xa,1500,5', "ambiguous"],
    ["Wallet,Pay\n0xa,1\n0xb,2\nTotal,4", "line 4: the total says 4, but the rows add up to 3"],
    ["Wallet,Tokens (millions)\n0xa,1.5", 'says "millions"'],
    ["name,address,amount\nAl,0xa,500\nBo,0xb,300\nTotal,900", "the total says 900"],
    ["address,amount\n0xa,5\n0xb,3\nTotal: 9", "the total says 9"],
    ["Total,100\n0xa,5\n0xb,3", "the total says 100"],
    ["address,amount\n0xa,500\nSubtotal,500\n0xb,300\nGrand total,300", "add up to 800"],
    ['Wallet,Amount\n0xa,"$1,500.00"', "has a currency sign"],
    ["address,amount\nUSDC\n0xa,5\nDAI\n0xb,3", "a section cannot name its asset"],
    ["0xc,0xa,5", "two columns of addresses"],
    ["address,amount\n", "lists no addresses"],
    ["0xa,1\n".repeat(10_001), "the limit is 10000"],
  ])("is refused, case %#", (text, cause) => {
    expect(() => amountsIn(text)).toThrow(cause);
  });
});

describe("where several columns can be the amount", () => {
  it.each([
    ["Address,Votes,Name,Payout\n0xa,48000,Design,500", ["Votes", "Payout"]],
    ["Name,Wallet,Allocation,Role,USDC\nAnn,0xa,9000,Dev,500", ["Allocation", "USDC"]],
    ["Wallet,Votes,Payout\n0xa,48000,$500", ["Votes", "Payout"]],
    ["Wallet,Votes,Payout\n0xa,48000,", ["Votes", "Payout"]],
    ["Wallet,Liquid,Vesting\n0xa,100,900", ["Liquid", "Vesting"]],
    ["Wallet,Bonus,Per month\n0xa,100,900", ["Bonus", "Per month"]],
    ["Wallet;Stunden;Betrag\n0xa;40;2.000,- €", ["Stunden", "Betrag"]],
    ["Address,Amount,Rate\n0xa,pending,50", ["Amount", "Rate"]],
    ["Address,Amount,Invoice\n0xa,500 USDC (net),1001", ["Amount", "Invoice"]],
    ["Address,Amount to date,Bonus\n0xa,500,3", ["Amount to date", "Bonus"]],
    ["Safe address,Contributor,Amount\n0xc,0xa,5", ["Safe address", "Contributor"]],
    ["Wallet,Base,Total incl. 5% bonus\n0xa,1000,1050", ["Base", "Total incl. 5% bonus"]],
    ["Wallet,Gross,Less 2.5 percent\n0xa,1000,975", ["Gross", "Less 2.5 percent"]],
    ["Wallet,Votes,Payout (from share %)\n0xa,48000,500", ["Votes", "Payout (from share %)"]],
    ["Wallet,Votes,Payout (INDEX)\n0xa,48000,500", ["Votes", "Payout (INDEX)"]],
    ["Wallet,Votes,Amount in ID\n0xa,48000,500", ["Votes", "Amount in ID"]],
    ["Wallet,Votes,INDEX\n0xa,48000,500", ["Votes", "INDEX"]],
    ["Wallet,Votes,Month\n0xa,48000,6000", ["Votes", "Month"]],
    ["Wallet;Votes;Details\n0xa;48000;500 USDC", ["Votes", "Details"]],
    ["Wallet,Votes,Day\n0xa,48000,$250", ["Votes", "Day"]],
    ["7;0xa;500", ["Column 1", "Column 3"]],
    ["Old wallet,New wallet,Pay\n0xa,0xb,5", ["Old wallet", "New wallet"]],
  ])("it asks about %j", (text, labels) => {
    const options = labels.map((label) => expect.objectContaining({ label }));
    expect(() => read(text)).toThrow(expect.objectContaining({ question: expect.objectContaining({ options }) }));
  });

  it("takes a heading in any case, or a number, and names the columns for one that is not there", () => {
    const text = "Address,Votes,Name,Payout\n0xa,48000,Design,500";
    expect([" payout ", "4", "#4"].flatMap((amount) => amountsIn(text, { amount }))).toEqual(["500", "500", "500"]);
    expect(() => read(text, { amount: "Pay" })).toThrow("Give the number of one: 1 Address, 2 Votes, 3 Name, 4 Payout");
  });

  it("no arrangement pays from a column that was neither chosen nor the only one that could be meant", async () => {
    const MONEY = [
      "Amount",
      "Votes",
      "Payout",
      "Salary",
      "USDC",
      "Allocation",
      "Balance",
      "Score",
      "June",
      "Betrag",
      "Total incl. 5% bonus",
      "Payout (INDEX)",
      "Month",
      "Tokens",
      "",
    ];
    const OTHER = {
      Name: "Ann",
      Role: "Dev",
      Note: "For May",
      Date: "2026-06-01",
      "Invoice no": "7001",
      "Vesting (months)": "24",
    };
    const column = fc.oneof(fc.constantFrom(...MONEY), fc.stringMatching(/^[XZ][a-z]{4,8}$/));
    const file = fc.record({
      money: fc.array(column, { minLength: 1, maxLength: 4 }),
      other: fc.subarray(Object.keys(OTHER)),
      order: fc.array(fc.nat(), { minLength: 11, maxLength: 11 }),
      rows: fc.integer({ min: 1, max: 3 }),
      delimiter: fc.constantFrom(",", ";", "\t"),
      chosen: fc.option(fc.nat()),
    });
    const seen = { paid: 0, asked: 0 };
    const property = fc.property(file, ({ money, other, order, rows, delimiter, chosen }) => {
      const amounts = money.map((heading, at) => ({
        heading,
        cell: (row) => `${(at + 1) * 100 + row}`,
        isMoney: true,
      }));
      const columns = [
        { heading: "Wallet", cell: () => A },
        ...amounts,
        ...other.map((heading) => ({ heading, cell: () => OTHER[heading] })),
      ]
        .map((it, at) => ({ it, rank: order[at] }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ it }) => it);
      const numbers = Array.from({ length: rows }, (_, row) => row);
      const lines = [
        columns.map(({ heading }) => heading),
        ...numbers.map((row) => columns.map(({ cell }) => cell(row))),
      ];
      const meant = chosen === null ? (amounts.length === 1 ? amounts[0] : null) : amounts[chosen % amounts.length];
      const choices = chosen === null ? {} : { amount: `#${columns.indexOf(meant) + 1}` };
      try {
        const paid = amountsIn(lines.map((cells) => cells.join(delimiter)).join("\n"), choices);
        expect(paid).toEqual(meant && numbers.map(meant.cell));
        seen.paid++;
      } catch (error) {
        if (error instanceof WhichColumn && !meant) seen.asked++;
        // A number with no heading, after an amount and a comma, may be the rest of that amount.
        else if (!(money.includes("") && /split at its comma/.test(error.message))) throw error;
      }
    });
    await fc.assert(property, { seed: 13, numRuns: 1500 });
    expect(Math.min(seen.paid, seen.asked)).toBeGreaterThan(100);
  });
});
