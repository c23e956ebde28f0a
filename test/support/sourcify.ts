import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { json } from "node:stream/consumers";
import { Worker } from "node:worker_threads";
import { getAddress, isAddress } from "ethers";

const FIELDS = ["abi", "compilation", "compilation.name", "proxyResolution"];

const COMPILER = `
  const { parentPort, workerData } = require("node:worker_threads");
  const solc = require(workerData.solc);
  parentPort.postMessage({ version: solc.version(), output: JSON.parse(solc.compile(workerData.input)) });
`;

/** In another thread, so that the stand-in answers while a job runs, as Sourcify does. */
async function compile(input) {
  const workerData = { solc: createRequire(import.meta.url).resolve("solc"), input: JSON.stringify(input) };
  return (await once(new Worker(COMPILER, { eval: true, execArgv: [], workerData }), "message"))[0];
}

/** A stand-in for the lookup and the verification of Sourcify's API v2, with the refusals that its specification names. */
export async function startSourcify() {
  const contracts = new Map();
  const sourcify = {
    url: "",
    /** The address in each request. */
    asked: [],
    chains: [31337],
    /** A status to answer every request with, or "hang". */
    trouble: null,
    /** What a submitted contract is compared with. */
    node: null,
    verify(address, name, abi, implementations = []) {
      contracts.set(address.toLowerCase(), { name, abi, implementations });
    },
    close: () => once(server.close().closeAllConnections() ?? server, "close"),
  };

  function answer({ pathname, searchParams }) {
    const [, chainId, address] = /^\/server\/v2\/contract\/(\d+)\/([^/]+)$/.exec(pathname) ?? [];
    const fields = searchParams.get("fields")?.split(",") ?? [];
    if (!chainId) return [404, { customCode: "route_not_found" }];
    sourcify.asked.push(address.toLowerCase());
    if (sourcify.trouble) return [sourcify.trouble, { customCode: "internal_error" }];
    if (!isAddress(address) || fields.some((field) => !FIELDS.includes(field)))
      return [400, { customCode: "invalid_parameter" }];
    if (!sourcify.chains.includes(Number(chainId))) return [400, { customCode: "unsupported_chain" }];

    const found = contracts.get(address.toLowerCase());
    const match = found ? "exact_match" : null;
    const least = { match, creationMatch: match, runtimeMatch: match, chainId, address: getAddress(address) };
    if (!found) return [404, least];
    const implementations = found.implementations.map((code) => ({ address: getAddress(code) }));
    const isProxy = implementations.length > 0;
    const all = {
      abi: found.abi,
      compilation: { name: found.name },
      proxyResolution: { isProxy, proxyType: isProxy ? "EIP1967Proxy" : null, implementations },
    };
    const chosen = fields.map((field) => field.split(".")[0]).map((field) => [field, all[field]]);
    return [200, { ...least, ...Object.fromEntries(chosen) }];
  }

  const jobs = new Map();

  /** It compiles what it is given, and compares that with the transaction that made the contract. */
  async function check(address, { stdJsonInput, compilerVersion, contractIdentifier, creationTransactionHash }) {
    const [, file, name] = /^(.+):(\w+)$/.exec(contractIdentifier);
    const settings = {
      ...stdJsonInput.settings,
      outputSelection: { [file]: { [name]: ["abi", "evm.bytecode.object"] } },
    };
    const { version, output } = await compile({ ...stdJsonInput, settings });
    if (`${compilerVersion.replace(/^v/, "")}.Emscripten.clang` !== version) return "unsupported_compiler_version";
    const built = output.contracts?.[file]?.[name];
    if (!built) return "contract_not_found_in_compiler_output";
    const { data } = await sourcify.node.getTransaction(creationTransactionHash);
    const { contractAddress } = await sourcify.node.getTransactionReceipt(creationTransactionHash);
    if (contractAddress !== getAddress(address) || !data.startsWith(`0x${built.evm.bytecode.object}`))
      return "no_match";
    sourcify.verify(address, name, built.abi);
  }

  async function verification(request, [first, address]) {
    if (sourcify.trouble) return [sourcify.trouble, { customCode: "internal_error" }];
    if (request.method === "GET") {
      const job = jobs.get(first);
      if (!job) return [404, { customCode: "job_not_found" }];
      return [200, { verificationId: first, ...job }];
    }
    const body = await json(request);
    const isWhole =
      body.stdJsonInput?.sources && /\+commit\./.test(body.compilerVersion) && /:/.test(body.contractIdentifier);
    if (!isWhole || !isAddress(address)) return [400, { customCode: "invalid_parameter" }];
    if (!sourcify.chains.includes(Number(first))) return [400, { customCode: "unsupported_chain" }];
    if (contracts.has(address.toLowerCase())) return [409, { customCode: "already_verified" }];
    const verificationId = randomUUID();
    jobs.set(verificationId, { isJobCompleted: false });
    void check(address, body).then((customCode) =>
      jobs.set(verificationId, { isJobCompleted: true, ...(customCode && { error: { customCode } }) }),
    );
    return [202, { verificationId }];
  }

  const server = createServer(async (request, response) => {
    const url = new URL(request.url, sourcify.url);
    const verifying = /^\/server\/v2\/verify\/(.+)/.exec(url.pathname)?.[1].split("/");
    const [status, body] = verifying ? await verification(request, verifying) : answer(url);
    if (status !== "hang") response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  sourcify.url = `http://127.0.0.1:${server.address().port}/server`;
  return sourcify;
}
