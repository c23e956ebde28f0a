import { startLocalChain } from "../../sandbox/local-chain.ts";

await startLocalChain({ port: Number(process.argv[2]) });
console.log("Listening");
