import { defineConfig } from "vitest/config";

/** These test the package as it is built: the command, the workers and the manual's examples. */
const BUILT = ["test/{cli,threads,docs,modules}/**/*.test.ts"];

export default defineConfig({
  test: {
    testTimeout: 120_000,
    globalSetup: ["scripts/build-assembly.ts", "scripts/build-zstd.ts"],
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
