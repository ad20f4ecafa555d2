import { defineConfig } from "vitest/config";

/** These test the package as it is built: the command, the workers and the manual's examples. */
const BUILT = ["test/{bundle,cli,node/threads,docs,codegen/module}/**/*.test.ts"];

/** The share of lines that the random tests alone must reach, in `npm run coverage:grouping`. */
const GROUPING = {
  "src/runtime/groups/*.ts": { lines: 97 },
  "src/runtime/keys/*.ts": { lines: 95 },
  "src/codegen/{grouped,ungrouped,keys,copied-columns,fused,fused-on-copies}.ts": { lines: 97 },
  "src/codegen/lifting/*.ts": { lines: 97 },
};

export default defineConfig({
  test: {
    testTimeout: 120_000,
    globalSetup: "scripts/build-binaries.ts",
    coverage: {
      include: Object.keys(GROUPING),
      thresholds: GROUPING,
      reporter: ["text"],
      reportsDirectory: "node_modules/.cache/coverage",
    },
    projects: [
      { extends: true, test: { name: "source", include: ["test/**/*.test.ts"], exclude: BUILT } },
      {
        extends: true,
        test: {
          name: "built",
          include: BUILT,
          globalSetup: "test/cli/build.ts",
          server: { deps: { external: [/\/dist\//] } },
        },
      },
    ],
  },
});
