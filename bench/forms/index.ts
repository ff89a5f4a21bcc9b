/* How fast the code that the CLI writes is, against the reduce that it replaces. */

import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { execute, install, ours, printTable, write } from "../shell.js";
import { LINEAR, QUADRATIC, sourceOf } from "./reducers.js";
import type { Contest, Timings } from "./timer.js";

interface Form {
  transform: string;
  source: string;
}

interface Entry {
  reducer: string;
  original: string;
  forms: Form[];
}

const NODE_VERSIONS = ["20.20.2", "26.10.0"];
const SIZES = [10, 2000];
const TRANSFORMS = ["recommended", "builtin"];
const TSCONFIG = { compilerOptions: { strict: true, target: "es2024", lib: ["es2024"], types: [] } };
const FORM_PARTS =
  /\bObject\.\w+|Map\.groupBy|new (Map|Set)\b(?!(<.*>)?\(\))|(?<=\.)(filter|flatMap|flat|map|some|every)\b/g;

/** The `node` package's install script would fetch this one. */
function nodeBinary(folder: string, version: string): string {
  const isAppleSilicon = process.platform === "darwin" && process.arch === "arm64";
  const name = `node-${isAppleSilicon ? "bin-" : ""}${process.platform}-${process.arch}`;
  const home = path.join(folder, `node-${version}`);
  const binary = path.join(home, "node_modules", name, "bin/node");
  if (!fs.existsSync(binary)) install(home, { [name]: version });
  return binary;
}

function rewritten(project: string, sources: readonly string[], transform: string): string[] {
  fs.rmSync(project, { recursive: true, force: true });
  write(project, "tsconfig.json", TSCONFIG);
  for (const [index, source] of sources.entries()) write(project, `${index}.ts`, source);
  execute(ours(project, "-t", transform, "--formatter", "none", "--write"), 0);
  return sources.map((_, index) => fs.readFileSync(path.join(project, `${index}.ts`), "utf8"));
}

/** A form is listed under the first transform that writes it. */
function entriesFor(reducers: Record<string, string>, project: string): Entry[] {
  const originals = Object.values(reducers).map(sourceOf);
  const outputs = TRANSFORMS.map((transform) => rewritten(project, originals, transform));
  return Object.keys(reducers).map((reducer, index) => {
    const original = originals[index]!;
    const sources = outputs.map((output) => output[index]!);
    const forms = sources
      .map((source, turn) => ({ transform: TRANSFORMS[turn]!, source }))
      .filter(({ source }, turn) => source !== original && sources.indexOf(source) === turn);
    return { reducer, original, forms };
  });
}

function nameOf({ source }: Form): string {
  if (source.includes(".reduce")) return "an update in place";
  return [...source.matchAll(FORM_PARTS)].map(([part]) => `\`${part}\``).join(", ");
}

const compiled = (source: string): string =>
  ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS });

function timingsOn(node: string, entries: readonly Entry[], folder: string): Timings {
  const contests = entries.map(({ original, forms }): Contest =>
    [original, ...forms.map(({ source }) => source)].map(compiled),
  );
  write(folder, "contests.json", contests);
  const argv = [node, path.join(import.meta.dirname, "timer.js"), "contests.json", ...SIZES.map(String)];
  return JSON.parse(execute({ cwd: folder, argv }, 0)) as Timings;
}

function ratioOf([original, ...forms]: (number | null)[], form: number): string {
  const time = forms[form];
  return time && original ? `${Number((time / original).toPrecision(2))}x` : "not there";
}

export function measureForms(folder: string): void {
  const nodes = NODE_VERSIONS.map((version) => nodeBinary(folder, version));
  const columns = NODE_VERSIONS.flatMap((version) => SIZES.map((size) => `Node ${parseInt(version)}, ${size} items`));
  for (const [growth, reducers] of Object.entries({ quadratic: QUADRATIC, linear: LINEAR })) {
    const all = entriesFor(reducers, path.join(folder, "project"));
    const entries = all.filter(({ forms }) => forms.length);
    const timings = nodes.flatMap((node) => timingsOn(node, entries, folder));
    const rows = entries.flatMap(({ reducer, forms }, entry) =>
      forms.map((form, index) => [
        reducer,
        nameOf(form),
        form.transform,
        ...timings.map((column) => ratioOf(column[entry]!, index)),
      ]),
    );
    printTable(`The new code's time, against a ${growth} reduce`, ["each step", "becomes", "under", ...columns], rows);
    for (const { reducer, forms } of all) if (!forms.length) console.log(`Left as it is: ${reducer}`);
  }
}
