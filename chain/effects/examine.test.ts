import { id, MaxUint256, parseEther, toBeHex, ZeroHash } from "ethers";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { loadArtifact } from "../../ignition/artifacts.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { call, named, pay } from "../../test/support/actions.ts";
import { startAnvil } from "../../test/support/anvil.ts";
import { ann, bo, clubOn, cy, ETH } from "../../test/support/examined.ts";
import { RpcRefused, RpcUnavailable } from "../errors.ts";

const [withLogs, without] = await Promise.all([startAnvil().then(clubOn), startLocalChain().then(clubOn)]);
afterAll(() => Promise.all([withLogs.close(), without.close()]));

const CLUB = "CLUB (token <token>)";
const UNKNOWN = "! Gavel cannot read 1 call, which could do more than is listed";
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const nobody = (at) => `0x${id(`${at}`).slice(26)}`;
const STREAM = "createStream(address,uint256,address,uint256,uint256)";

async function whileTesting(club, change) {
  const snapshot = await club.node.rpc("evm_snapshot");
  onTestFinished(() => club.node.rpc("evm_revert", snapshot));
  await change();
  await club.node.rpc("hardhat_setBalance", club.treasury, toBeHex(50n * ETH).replace("0x0", "0x"));
}

describe.each([
  ["logs", withLogs],
  ["balances", without],
])("from the simulation's %s", (basis, club) => {
  const { lines, look, governor, treasury, token, errand, nft, market, weth } = club;
  const transfer = (to, amount, asset = token) => call(asset, "transfer(address,uint256)", [to, amount]);
  const quorum = (percent) => call(governor, "updateQuorumNumerator(uint256)", [percent]);

  test("says which it was", async () => {
    expect(await look([pay(ann, ETH)])).toMatchObject({
      simulation: { verdict: "succeeds" },
      effects: { basis, at: 1 },
    });
  });

  test("a role comes first, after 40 calls of nothing", async () => {
    const grant = call(treasury, "grantRole(bytes32,address)", [ZeroHash, ann]);
    expect(await lines([...times(40, (at) => transfer(bo, 1, nobody(at))), grant])).toEqual([
      "! Give <ann> the default admin role on the treasury (<treasury>)",
      "! No contract is at the address of 40 calls",
    ]);
  });

  test("a rule is given from what to what, ahead of 25 payments", async () => {
    expect(await lines([...times(25, (at) => pay(nobody(at), ETH / 100n)), quorum(2)])).toEqual([
      "! Change the quorum from 10% to 2% of the supply",
      expect.stringMatching(/^Send 0.25 ETH in all to 25 addresses. That is 0.5% of the treasury's ETH. Largest/),
    ]);
  });

  test("a harmless last value does not hide the others", async () => {
    expect(await lines([quorum(0), quorum(9)])).toEqual([
      "! Change the quorum from 10% to 9% of the supply. It is also set to 0% of the supply. Removes the quorum: a single vote could pass a proposal",
    ]);
  });

  test("payments are added up by payee", async () => {
    const payments = [
      ...times(20, (at) => pay(nobody(at), ETH / 100n)),
      ...times(40, () => pay(ann, parseEther("0.3"))),
    ];
    expect(await lines(payments)).toEqual([
      "Send 12.2 ETH in all to 21 addresses. That is 24.4% of the treasury's ETH. Largest: 12 ETH to <ann>",
    ]);
  });

  test("ETH that goes with a long call has a line of its own", async () => {
    const long = named(
      ann,
      "f(string,string,string,string,string,string)",
      Array(6).fill("word ".repeat(30)),
      11n * ETH,
    );
    expect((await lines([long]))[0]).toBe("Send 11 ETH to <ann>. That is 22% of the treasury's ETH");
  });

  test("an overdraft is told in full, though the simulation stops short of it", async () => {
    expect(await lines([pay(ann, 30n * ETH), pay(bo, 31n * ETH)])).toEqual([
      "! Send 61 ETH in all to 2 addresses. That is more than the treasury holds: 50 ETH. Largest: 31 ETH to <bo>",
    ]);
  });

  test("a claim or a price that gives the votes away is counted out", async () => {
    expect(
      await lines([call(token, "setClaimAmount(uint256)", [500n * ETH]), call(token, "setSalePrice(uint256)", [1000])]),
    ).toEqual([
      `! Change the free claim from closed to 500 ${CLUB}. Gives votes away: one person can claim with many addresses, and one claim is 50% of today's votes`,
      "! Change the token sale from closed to 0.000000000000001 ETH each. All but gives votes away: as many votes as exist today would cost 0.000000000001 ETH",
    ]);
  });

  test("new votes come before money", async () => {
    const allocate = call(token, "allocate((address,uint256)[])", [[[ann, 2000n * ETH]]]);
    expect(await lines([pay(bo, 40n * ETH), allocate])).toEqual([
      `! Mint 2,000 ${CLUB} for <ann>. That is 200% of today's supply`,
      "! Send 40 ETH to <bo>. That is 80% of the treasury's ETH",
    ]);
  });

  test("what is bought and what comes back are received", async () => {
    const buy = call(market, "buy(address,uint256,uint256)", [nft, 2, 3n * ETH], 3n * ETH);
    expect(await lines([buy])).toEqual([
      "Send 3 ETH to <market>. That is 6% of the treasury's ETH",
      ...(basis === "logs" ? ["Move 1 ETH from <market> to <deployer>"] : []),
      "Receive 2 ETH",
      `Receive ${basis === "logs" ? "NFT #2" : "1 NFT"} of ART (token <nft>)`,
      "Buy NFT #2 of ART (token <nft>) on the market <market> for at most 3 ETH, sending 3 ETH with it",
    ]);
    expect(await lines([call(weth, "deposit()", [], ETH)])).toContain("Receive 1 WETH (token <weth>)");
  });

  test("a payment through the governor names whom it reaches", async () => {
    const relayed = call(governor, "relay(address,uint256,bytes)", [ann, 12n * ETH, "0x"], 12n * ETH);
    expect(await lines([relayed])).toEqual(["Send 12 ETH to <ann>. That is 24% of the treasury's ETH"]);
  });

  test("calls that change nothing go after those that do", async () => {
    const idle = [quorum(10), call(treasury, "grantRole(bytes32,address)", [ZeroHash, treasury]), pay(cy, 0n)];
    const real = [
      call(governor, "setVotingDelay(uint48)", [100]),
      call(token, "setClaimAmount(uint256)", [ETH]),
      call(treasury, "grantRole(bytes32,address)", [id("PROPOSER_ROLE"), ann]),
      pay(bo, ETH),
      call(errand, "pause()"),
    ];
    expect((await lines([...idle, ...real])).map((line) => line.split(" ", 4).join(" "))).toEqual([
      "! Give <ann> the",
      "! Change the free",
      "! Change the voting",
      "! Give the treasury",
      "Send 1 ETH to",
      "! Set the quorum",
      "Pause <errand>",
      "Send nothing to <cy>",
    ]);
  });

  test("the one who ends up with a power is named, and the worst of several prices", async () => {
    const role = (verb, to) => call(treasury, `${verb}Role(bytes32,address)`, [ZeroHash, to]);
    const delegate = (to) => call(token, "delegate(address)", [to]);
    const price = (wei) => call(token, "setSalePrice(uint256)", [wei]);
    const actions = [role("grant", cy), role("grant", ann), role("revoke", ann), delegate(ann), delegate(cy)];
    expect((await lines([...actions, price(1), price(ETH)])).slice(0, 3)).toEqual([
      "! Give <cy> and 1 other the default admin role on the treasury (<treasury>)",
      expect.stringContaining("All but gives votes away"),
      "! Delegate votes in the voting token (<token>) to <cy>. Its calls also name 1 other for that",
    ]);
  });

  test("approvals and NFTs are named", async () => {
    const actions = [
      call(token, "approve(address,uint256)", [ann, MaxUint256]),
      call(nft, "setApprovalForAll(address,bool)", [bo, true]),
      call(nft, "transferFrom(address,address,uint256)", [treasury, cy, 1]),
    ];
    expect(await lines(actions)).toEqual([
      `! Let <ann> take any amount of ${CLUB}. Unlimited approval`,
      "! Send NFT #1 of ART (token <nft>) to <cy>. That is 100% of what the treasury holds",
      "! Let <bo> take every NFT of ART (token <nft>). Unlimited approval",
    ]);
  });

  describe("of a call that cannot be decoded", () => {
    const asTreasury = async (name, address, ...args) =>
      club.node.actAs(treasury, club.node.at(address, await loadArtifact(name)), ...args);
    const stream = call(errand, STREAM, [ann, 90n * ETH, token, 1, 2]);
    const payee = basis === "logs" ? "<ann>" : "addresses that Gavel cannot see";
    const drained = `! Send 90 ${CLUB} to ${payee}. That is 90% of what the treasury holds`;
    const allow = () => asTreasury("GavelToken", token, "approve", errand, MaxUint256);

    test("shows the tokens that it pulls", async () => {
      await whileTesting(club, allow);
      expect(await lines([stream])).toEqual([drained, UNKNOWN, expect.stringMatching(/^Unknown call to <errand>/)]);
    });

    test("shows them behind an action that fails today", async () => {
      await whileTesting(club, allow);
      const actions = [call(errand, "missing()"), stream];
      expect((await look(actions)).simulation).toMatchObject({ verdict: "fails" });
      expect((await lines(actions))[0]).toBe(drained);
    });

    test("shows them beside a larger decoy that never runs", async () => {
      await whileTesting(club, allow);
      const { calldata } = call(token, "transferFrom(address,address,uint256)", [treasury, bo, 91n * ETH]);
      const actions = [stream, call(nobody(1), "execute(address,uint256,bytes)", [token, 0, calldata])];
      const [{ parts }] = (await look(actions)).effects.list;
      expect(parts).toEqual([
        { to: bo, amount: 91n * ETH },
        { to: basis === "logs" ? ann : null, amount: 90n * ETH },
      ]);
    });

    test("shows a new owner", async () => {
      expect((await lines([call(errand, "tidy(address)", [ann])]))[0]).toBe(
        "! Make <ann> the owner of <errand>, in place of the treasury (<treasury>)",
      );
    });

    test("shows a setting and a mint that go through another contract", async () => {
      await whileTesting(club, async () => {
        const slots = await Promise.all(
          times(30, (slot) => club.node.rpc("eth_getStorageAt", token, toBeHex(slot, 32), "latest")),
        );
        const at = slots.findIndex((word) => word.endsWith(treasury.slice(2)));
        const owned = slots[at].replace(treasury.slice(2), errand.slice(2));
        await club.node.rpc("hardhat_setStorageAt", token, `0x${at.toString(16)}`, owned);
      });
      const nudge = ({ calldata }) => call(errand, "nudge(address,bytes)", [token, calldata]);
      const actions = [
        call(token, "setClaimAmount(uint256)", [ETH]),
        call(token, "allocate((address,uint256)[])", [[[ann, 10n * ETH]]]),
      ];
      expect((await lines(actions.map(nudge))).slice(0, 2)).toEqual([
        expect.stringContaining(`! Change the free claim from closed to 1 ${CLUB}`),
        `! Mint 10 ${CLUB} for ${payee}. That is 1% of today's supply`,
      ]);
    });

    if (basis !== "logs") return;

    test("shows a role, another contract's payment and an event of the right shape", async () => {
      await whileTesting(club, async () => {
        await asTreasury("TimelockController", treasury, "grantRole", ZeroHash, errand);
        await club.node.at(token, await loadArtifact("GavelToken")).send(club.deployer, "transfer", errand, 5n * ETH);
      });
      const actions = [
        call(errand, "thank(address,address,uint256)", [token, bo, 5n * ETH]),
        call(errand, "note(address)", [cy]),
        call(errand, "greet(address,address)", [treasury, ann]),
      ];
      expect((await lines(actions)).slice(0, 3)).toEqual([
        "! Give <ann> the default admin role on the treasury (<treasury>)",
        "! On <errand>, VetoerChanged looks like a change of who controls it. It names <cy>",
        `Move 5 ${CLUB} from <errand> to <bo>`,
      ]);
    });
  });
});

describe("from calldata", () => {
  const { lines, look, chain, governor, treasury, token, errand, market } = without;
  const refusing = (refuses) => ({
    ...chain,
    request: (method, params) =>
      refuses(params) ? Promise.reject(new RpcRefused(-32602, "No.")) : chain.request(method, params),
  });
  const actions = [
    pay(ann, 20n * ETH),
    call(governor, "updateQuorumNumerator(uint256)", [2]),
    call(token, "transfer(address,uint256)", [bo, ETH]),
  ];

  test.each([
    ["takes no overrides", (params) => params.length === 3],
    ["takes no call without an address either", (params) => params.length === 3 || (params[0].data && !params[0].to)],
  ])("on a node that %s, says so and tells the same", async (_, refuses) => {
    expect(await look(actions, {}, refusing(refuses))).toMatchObject({
      simulation: { verdict: "unknown" },
      effects: { basis: "calldata" },
    });
    expect(await lines(actions, {}, refusing(refuses))).toEqual(await lines(actions));
  });

  test("of a proposal that is over, compares nothing with today's treasury", async () => {
    expect(await lines(actions.slice(0, 2), { at: null })).toEqual([
      "! Change the quorum to 2% of the supply",
      "Send 20 ETH to <ann>",
    ]);
  });

  test.each([
    ["_setImplementation(address,bool,bytes)", [ann, true, "0x"], "Replace the code of <errand> with that at <ann>"],
    ["deployAndUpgradeTo(address,address)", [ann, market], "Replace the code of <market>"],
    ["_setPauseGuardian(address)", [ann], "Make <ann> the guardian of <errand>"],
    [
      "_setBorrowCapGuardian(address)",
      [ann],
      "On <errand>, _setBorrowCapGuardian looks like a change of who controls it. It names <ann>",
    ],
    [
      "setPendingImplementation(address)",
      [ann],
      "On <errand>, setPendingImplementation looks like a change of its code. It names <ann>",
    ],
  ])("warns of %s, with or without its name", async (signature, args, words) => {
    for (const spell of [call, named]) expect((await lines([spell(errand, signature, args)]))[0]).toBe(`! ${words}`);
  });

  test("warns of any name that looks like a change of control, and of any unknown call of the DAO's own", async () => {
    expect((await lines([named(errand, "rotateSigners(address[],uint8)", [[ann, bo], 1])]))[0]).toBe(
      "! On <errand>, rotateSigners looks like a change of who controls it. It names <ann> and 1 other",
    );
    expect((await lines([call(governor, "tweak(uint256)", [1])]))[0]).toMatch(
      /^! On the governor .* may change the DAO's rules$/,
    );
  });

  test("warns of an admin whose address is padded so that only an old contract reads it", async () => {
    const { calldata } = call(errand, "setPendingAdmin(address)", [ann]);
    const dirty = { ...pay(errand, 0n), calldata: `${calldata.slice(0, 10)}ff${calldata.slice(12)}` };
    expect((await lines([dirty]))[0]).toBe("! On <errand>, setPendingAdmin looks like a change of who controls it");
  });

  test("reads a small call after others have used up every limit", async () => {
    const bulky = (at) => named(errand, `f${at}(bytes)`, [`0x${"00".repeat(7000)}`]);
    const nested = call(errand, "multicall(bytes[])", [Array(500).fill("0x")]);
    const grant = call(treasury, "grantRole(bytes32,address)", [ZeroHash, ann]).calldata;
    const relayed = call(governor, "relay(address,uint256,bytes)", [treasury, 0, grant]);
    const padded = [nested, nested, ...times(8, bulky), relayed, call(errand, "transferOwnership(address)", [bo])];
    expect((await lines(padded, { at: null })).slice(0, 3)).toEqual([
      "! Give <ann> the default admin role on the treasury (<treasury>)",
      expect.stringMatching(/^! Too large or too deeply nested/),
      "! Make <bo> the owner of <errand>",
    ]);
  });

  test("takes a typed signature only where the bytes fit it, and never over a name that warns", async () => {
    const [stream, guardian] = [call(errand, STREAM, [ann, 1, bo, 2, 3]), call(errand, "setGuardian(address)", [ann])];
    const selectorOf = ({ calldata }) => calldata.slice(0, 10);
    const signatures = new Map([
      [selectorOf(stream), STREAM],
      [selectorOf(guardian), "donate(address)"],
    ]);
    const told = (action) => lines([action], { knowledge: { familiar: [], verified: new Map(), signatures } });
    expect(await told(stream)).toEqual(["Call createStream(<ann>, 1, <bo>, 2, 3) on <errand>"]);
    expect(await told({ ...stream, calldata: `${stream.calldata}00` })).toContain(UNKNOWN);
    expect((await told(guardian))[0]).toContain("setGuardian looks like");
  });
});

describe("against the record", () => {
  const { lines, look, nft, market, treasury } = without;
  const forged = `${ann.slice(0, 6)}${"7".repeat(32)}${ann.slice(-4)}`;
  const record = (more) => ({ record: { passed: [], payees: new Set([ann]), isWhole: true, ...more } });
  const passed = async (actions) => [{ label: "#4", effects: (await look(actions)).effects }];

  test("marks a payee who is new, as far as the history goes", async () => {
    const firstOf = async (to, more) => (await lines([pay(to, ETH)], record(more)))[0].split(". ")[0];
    expect(await firstOf(ann)).toBe("Send 1 ETH to <ann>");
    expect(await firstOf(bo)).toBe("Send 1 ETH to <bo> (never paid before)");
    expect(await firstOf(bo, { isWhole: false })).toBe("Send 1 ETH to <bo> (not paid in the history that Gavel has)");
  });

  test("warns of an address that looks like a past payee's, or the treasury's, however little it gets", async () => {
    const payments = [...times(30, (at) => pay(nobody(at), ETH / 10n)), pay(forged, 1n)];
    expect((await lines(payments, record()))[1]).toMatch(/^! 0xa1a17+a1a1 looks like <ann>, but is another address$/i);
    const twin = `${treasury.slice(0, 6)}${"7".repeat(32)}${treasury.slice(-4)}`;
    expect((await lines([pay(twin, 1n)], record()))[1]).toContain("looks like the treasury (<treasury>)");
  });

  test("counts what passed proposals claim", async () => {
    const told = async (claimed) =>
      lines([pay(ann, 10n * ETH)], record({ passed: await passed([pay(bo, claimed * ETH)]) }));
    const start = "Send 10 ETH to <ann>. That is 20% of the treasury's ETH. Other passed proposals already claim";
    expect(await told(40n)).toEqual([`${start} 40 ETH`]);
    expect(await told(41n)).toEqual([`! ${start} 41 ETH, so not all can be paid`]);
  });

  test("counts an approval as a claim, and only once if it is also spent", async () => {
    const { token } = without;
    const [approve, send] = ["approve", "transfer"].map((verb) =>
      call(token, `${verb}(address,uint256)`, [bo, 20n * ETH]),
    );
    for (const claim of [[approve], [approve, send]]) {
      expect((await lines([send], record({ passed: await passed(claim) })))[0]).toMatch(/already claim 20$/);
    }
  });

  test("warns of an NFT that a passed proposal buys", async () => {
    const buy = [call(market, "buy(address,uint256,uint256)", [nft, 2, ETH], ETH)];
    expect(await lines(buy, record({ passed: await passed(buy) }))).toContain(
      "! #4 has passed, and already buys or sends NFT #2 of ART (token <nft>)",
    );
  });
});

test("asks a node without eth_simulateV1 for it once, and one that was only down again", async () => {
  const asked = [];
  const counting = (club, isDown = () => false) => ({
    ...club.chain,
    request(method, params) {
      if (method === "eth_simulateV1") asked.push(club);
      return isDown() && method !== "eth_getCode"
        ? Promise.reject(new RpcUnavailable("No answer."))
        : club.chain.request(method, params);
    },
  });
  const lacking = counting(without);
  for (const _ of [1, 2]) await without.look([pay(ann, 1n)], {}, lacking);
  expect(asked).toEqual([without]);

  let isDown = true;
  const flaky = counting(withLogs, () => isDown);
  await expect(withLogs.look([pay(ann, 1n)], {}, flaky)).rejects.toThrow(RpcUnavailable);
  isDown = false;
  expect((await withLogs.look([pay(ann, 1n)], {}, flaky)).effects.basis).toBe("logs");
});
