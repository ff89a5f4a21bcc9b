// Runs the fixtures whose path starts with a name such as `builtin/map`. CONTRIBUTING.md says how to use it.
import { parseArgs } from "node:util";
import { startVitest } from "vitest/node";

const { values, positionals } = parseArgs({
  options: { update: { type: "boolean" }, watch: { type: "boolean" } },
  allowPositionals: true,
});
if (positionals.length !== 1) {
  console.error("usage: npm run fixture -- <suite>[/<name>] [--update] [--watch]");
  process.exit(2);
}

process.env.FIXTURE = positionals[0].replace(/^fixtures\//, "").replace(/\.(input|output)\.\w+$/, "");
if (values.update) process.env.FIXTURE_UPDATE = "1";
await startVitest("test", ["test/fixtures.test.ts"], { watch: values.watch ?? false });
