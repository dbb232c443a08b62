import { defineConfig } from "vitest/config";

// `*.system.test.ts` files need Debian packages, a network install or about a minute, so `npm test` leaves them out.
export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: "npm", include: ["test/**/*.test.ts"], exclude: ["**/*.system.test.ts"] } },
      { extends: true, test: { name: "system", include: ["test/**/*.system.test.ts"] } },
    ],
  },
});
