import { defineConfig } from "vitest/config";

/** These test the package as it is built: the command, the workers and the manual's examples. */
const BUILT = [
  "test/{bundle,cli,node/threads,docs,codegen/module}/**/*.test.ts",
  "test/releases/built-package.test.ts",
];

/**
 * These reset modules or watch the heap, so each gets a process of its own. The others share their process's modules,
 * because loading the source takes a second.
 */
const ISOLATED = ["test/io/codecs/*.test.ts", "test/runtime/retention.test.ts"];

/** The share of lines that the random tests alone must reach, in `npm run coverage:grouping`. */
const GROUPING = {
  "src/runtime/groups/*.ts": { lines: 97 },
  "src/runtime/keys/*.ts": { lines: 95 },
  "src/codegen/{grouped,ungrouped,keys,copied-columns,fused}.ts": { lines: 97 },
  "src/codegen/lifting/*.ts": { lines: 97 },
};

export default defineConfig({
  test: {
    testTimeout: 120_000,
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    globalSetup: "scripts/build-binaries.ts",
    coverage: {
      include: Object.keys(GROUPING),
      thresholds: GROUPING,
      reporter: ["text"],
      reportsDirectory: "node_modules/.cache/coverage",
    },
    projects: [
      {
        extends: true,
        test: { name: "source", include: ["test/**/*.test.ts"], exclude: [...BUILT, ...ISOLATED], isolate: false },
      },
      { extends: true, test: { name: "isolated", include: ISOLATED } },
      {
        extends: true,
        test: {
          name: "built",
          include: BUILT,
          isolate: false,
          globalSetup: "test/cli/build.ts",
          server: { deps: { external: [/\/dist\//] } },
        },
      },
    ],
  },
});
