// Copies TypeScript 7's API client into dist/. As a dependency, the `typescript` package could replace a project's own,
// or put its `tsc` on the project's path.
import fs from "node:fs";
import { buildSync } from "esbuild";

const OUTPUT = "dist/checker/native/client";

buildSync({
  entryPoints: ["src/checker/native/client.ts"],
  outfile: `${OUTPUT}.js`,
  bundle: true,
  platform: "node",
  format: "esm",
  banner: { js: "// TypeScript's API client, bundled. Its licence and notice are beside this file." },
});
fs.copyFileSync("node_modules/typescript/LICENSE", `${OUTPUT}.LICENSE.txt`);
fs.copyFileSync("node_modules/typescript/NOTICE.txt", `${OUTPUT}.NOTICE.txt`);
