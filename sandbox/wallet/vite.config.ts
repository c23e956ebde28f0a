import { defineConfig } from "vite";

export default defineConfig({
  root: import.meta.dirname,
  build: {
    outDir: "../../dist/sandbox/wallet",
    emptyOutDir: true,
    lib: { entry: "wallet.ts", name: "demoWallet", formats: ["iife"], fileName: () => "wallet.js" },
  },
});
