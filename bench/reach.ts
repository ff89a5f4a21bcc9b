import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { reduceCallsIn } from "./calls.js";
import { errorsAdded, noteErrorsIn, restore } from "./corpus.js";
import { execute, git, ours, printTable, write } from "./shell.js";

interface Report {
  summary: { rewritten: number; skipped: number };
  files: { path: string; diff?: string; sites: unknown[] }[];
}

const TRANSFORMS = ["type-argument", "mutating", "immutable", "infer-type", "builtin", "builtin,loop"];

const report = (corpus: string, ...args: string[]): Report =>
  JSON.parse(execute(ours(corpus, "packages", "--format", "json", ...args), 0)) as Report;

/** The ranges to delete so that a call with a type and an empty seed has none. */
function typeSyntaxOf(call: ts.CallExpression): [number, number][] {
  const [reducer, seed] = call.arguments;
  const value = seed && ts.isAssertionExpression(seed) ? seed.expression : seed;
  if (!seed || !value || !/^(\{\}|\[\]|new (Map|Set)(<.*>)?\(\))$/.test(value.getText())) return [];
  const parameter =
    reducer && (ts.isArrowFunction(reducer) || ts.isFunctionExpression(reducer)) ? reducer.parameters[0] : undefined;
  const ranges: ([number, number] | undefined)[] = [
    call.typeArguments && [call.expression.end, call.arguments.pos - 1],
    parameter?.type && [parameter.name.end, parameter.end],
    [seed.getStart(), value.getStart()],
    ts.isNewExpression(value) ? [value.expression.end, value.end - 2] : undefined,
    [value.end, seed.end],
  ];
  return ranges.filter((range): range is [number, number] => range !== undefined && range[0] < range[1]);
}

/** Strips the chosen calls, each named "file index", runs infer-type, and gives the calls stripped and those typed again. */
function stripAndInfer(corpus: string, isChosen: (name: string) => boolean): { stripped: string[]; typed: string[] } {
  const read = (file: string): string => fs.readFileSync(path.join(corpus, file), "utf8");
  const files = git(corpus, "grep", "-l", "reduce", "--", "*.ts", "*.tsx").split("\n").filter(Boolean);
  const stripped = files.flatMap((file) => {
    const text = read(file);
    const calls = reduceCallsIn(file, text).map((call, index) => ({
      file,
      index,
      name: `${file} ${index}`,
      ranges: typeSyntaxOf(call),
    }));
    const chosen = calls.filter(({ name, ranges }) => ranges.length && isChosen(name));
    const lastFirst = chosen.flatMap(({ ranges }) => ranges).sort(([a], [b]) => b - a);
    write(
      corpus,
      file,
      lastFirst.reduce((rest, [start, end]) => rest.slice(0, start) + rest.slice(end), text),
    );
    return chosen;
  });
  report(corpus, "-t", "infer-type", "--write");
  const typed = stripped.filter(({ file, index }) => reduceCallsIn(file, read(file))[index]!.typeArguments);
  return { stripped: stripped.map(({ name }) => name), typed: typed.map(({ name }) => name) };
}

function filesThatDiffer(...sides: [Report["files"], Report["files"]]): string[] {
  const [a, b] = sides.map((files) => new Map(files.map((file) => [file.path, file.diff])));
  return [...new Set([...a!.keys(), ...b!.keys()])].filter((file) => a!.get(file) !== b!.get(file));
}

export function measureReach(corpus: string): void {
  noteErrorsIn(corpus);
  const rows = TRANSFORMS.map((transform) => {
    const bundled = report(corpus, "-t", transform, "--checker", "bundled");
    const { summary, files } = report(corpus, "-t", transform, "--write");
    const differing = filesThatDiffer(files, bundled.files);
    const outcome = [
      errorsAdded(corpus).length,
      report(corpus, "-t", transform).summary.rewritten,
      differing.join(", ") || "none",
    ];
    restore(corpus);
    return [transform, summary.rewritten, summary.skipped, ...outcome];
  });
  printTable(
    "Reach",
    ["transform", "rewritten", "skipped", "errors added", "on a second run", "files where the checkers differ"],
    rows,
  );

  const { stripped, typed } = stripAndInfer(corpus, () => true);
  restore(corpus);
  // Calls that got no type back keep their own this time, so that any error is due to an inferred type.
  const again = stripAndInfer(corpus, (name) => typed.includes(name));
  const added = errorsAdded(corpus);
  restore(corpus);
  const compiling = again.typed.filter((name) => !added.some((error) => error.split(" ")[0] === name.split(" ")[0]));
  printTable(
    "Types put back",
    ["calls stripped of their type", "typed again and compiling", "share"],
    [[stripped.length, compiling.length, `${Math.round((100 * compiling.length) / stripped.length)}%`]],
  );
  console.log(
    `\nNot typed again (file, call index):\n${stripped.filter((name) => !compiling.includes(name)).join("\n")}`,
  );
}
