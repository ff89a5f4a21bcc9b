// Joins the CLI's own modules into a few files, since Node takes longer to find and link 200 modules than to run them.
// Dependencies stay outside, and the library's entry point uses the modules as they are.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const OUTPUT = "dist/bundle";

/** A module that finds files from its own place still starts from there. */
const keepModuleUrls = {
  name: "keep-module-urls",
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path: file }) => {
      const original = JSON.stringify(path.relative(OUTPUT, file).replaceAll(path.sep, "/"));
      const text = fs.readFileSync(file, "utf8");
      return { contents: text.replaceAll("import.meta.url", `new URL(${original}, import.meta.url).href`) };
    });
  },
};

fs.rmSync(OUTPUT, { recursive: true, force: true });
await build({
  entryPoints: ["dist/cli.js"],
  outdir: OUTPUT,
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  packages: "external",
  external: ["./dist/checker/native/client.js"],
  plugins: [keepModuleUrls],
});
