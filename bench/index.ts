import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildCorpus } from "./corpus.js";
import { comparePeers } from "./peers.js";
import { measureReach } from "./reach.js";
import { measureScale } from "./scale.js";

const ROUNDS = 5;

const kept = process.env["BENCH_DIR"];
const folder = kept ? path.resolve(kept) : fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-bench-"));
const corpus = path.join(folder, "corpus");

const PARTS: Record<string, () => Promise<void> | void> = {
  peers: () => comparePeers(corpus, path.join(folder, "peers"), ROUNDS),
  scale: () => measureScale(corpus, path.join(folder, "generated"), ROUNDS),
  reach: () => measureReach(corpus),
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
try {
  const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(", ")}.`);
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
  buildCorpus(corpus);
  for (const name of asked) await PARTS[name]!();
} finally {
  if (!kept) fs.rmSync(folder, { recursive: true, force: true });
}
