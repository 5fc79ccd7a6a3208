import { defineConfig } from "vitest/config";

export default defineConfig({
  // The timeout only catches hangs: no test asserts speed.
  test: { include: ["tests/**/*.test.ts"], testTimeout: 60_000 },
});
