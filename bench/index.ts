import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildCorpus } from "./corpus.js";
import { replayCorpus, replayPublished } from "./field/index.js";
import { measureFormatter } from "./formatter.js";
import { measureForms } from "./forms/index.js";
import { comparePeers } from "./peers.js";
import { measureReach } from "./reach.js";
import { measureRepositories } from "./repositories.js";
import { measureScale } from "./scale.js";
import { compareWithUnicorn } from "./unicorn.js";

const ROUNDS = Number(process.env["BENCH_ROUNDS"] ?? 3);
if (!Number.isInteger(ROUNDS) || ROUNDS < 1) throw new Error("BENCH_ROUNDS takes a whole number above 0.");
const repositories = (process.env["BENCH_REPOSITORIES"] ?? "").split(path.delimiter).filter(Boolean);

const kept = process.env["BENCH_DIR"];
const folder = kept ? path.resolve(kept) : fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-bench-"));
const corpus = path.join(folder, "corpus");
const reports = path.join(folder, "reports");

const PARTS: Record<string, () => Promise<void> | void> = {
  peers: () => comparePeers(corpus, path.join(folder, "peers"), ROUNDS),
  unicorn: () => compareWithUnicorn(corpus, path.join(folder, "unicorn"), ROUNDS),
  scale: () => measureScale(corpus, path.join(folder, "generated"), ROUNDS),
  formatter: () => measureFormatter(corpus, ROUNDS),
  reach: () => measureReach(corpus),
  field: () => replayPublished(path.join(folder, "field"), reports),
  "typed-field": () => replayCorpus(corpus, reports),
  forms: () => measureForms(path.join(folder, "forms")),
  repositories: () =>
    measureRepositories(
      repositories.map((each) => path.resolve(each)),
      ROUNDS,
    ),
};
const WITHOUT_CORPUS = ["field", "forms", "repositories"];

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
try {
  const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(", ")}.`);
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
  if (asked.some((name) => !WITHOUT_CORPUS.includes(name))) buildCorpus(corpus);
  for (const name of asked) await PARTS[name]!();
  console.log(`\nThat took ${(process.uptime() / 60).toFixed(1)} minutes.`);
} finally {
  if (!kept) fs.rmSync(folder, { recursive: true, force: true });
}
