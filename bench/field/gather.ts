/* Collects published JavaScript with reduce calls, as projects that the CLI can run in. */

import fs from "node:fs";
import path from "node:path";
import { reduceCallsIn } from "../calls.js";
import { execute, ROOT, write } from "../shell.js";

export interface Gathered {
  /** Those that differ in more than white space, from the method's name to the closing parenthesis. */
  differentCalls: number;
  /** For each file, as `project/name`, where it was published. */
  origins: Record<string, string>;
}

const WANTED_CALLS = 10_000;
const FILES_IN_PROJECT = 150;
/** A larger file is a bundle, and a call on a longer line is minified. */
const LARGEST_FILE = 120_000;
const LONGEST_LINE = 400;
const INDEX = "gathered.json";
/** npm takes many times as long to resolve trees of this size. */
const PNPM = ["npm", "exec", "--yes", "--", "pnpm@10.26.1"];
const INSTALL_FLAGS = [
  "--ignore-scripts",
  "--no-optional",
  "--no-lockfile",
  "--config.auto-install-peers=false",
  "--config.block-exotic-subdeps=true",
];
const TSCONFIG = {
  compilerOptions: { allowJs: true, target: "es2024", module: "preserve", noEmit: true, types: [], jsx: "preserve" },
};

function filesWithReduceIn(tree: string): string[] {
  const includes = ["js", "mjs", "cjs", "jsx"].map((extension) => `--include=*.${extension}`);
  const found = execute({ cwd: tree, argv: ["grep", "-rlE", ...includes, String.raw`\.reduce(Right)?\(`, "."] });
  const files = found.split("\n").filter(Boolean).sort();
  return files.map((file) => path.join(tree, file));
}

const isMinified = (text: string): boolean =>
  text.split("\n").some((line) => line.length > LONGEST_LINE && line.includes(".reduce"));

function callTextsIn(file: string, text: string): string[] {
  const callName = (access: string): string => access.slice(access.lastIndexOf(".") + 1);
  return reduceCallsIn(file, text).map((call) =>
    (callName(call.expression.getText()) + text.slice(call.expression.end, call.end)).replace(/\s+/g, ""),
  );
}

/** Copies each file that has a call not yet seen, and takes no further `node_modules` folder once there are enough. */
export function gatherFrom(trees: Iterable<string>, folder: string): Gathered {
  const seen = new Set<string>();
  const origins: Record<string, string> = {};
  let copied = 0;
  for (const tree of trees) {
    for (const file of filesWithReduceIn(tree)) {
      if (fs.statSync(file).size > LARGEST_FILE) continue;
      const text = fs.readFileSync(file, "utf8");
      const calls = isMinified(text) ? [] : callTextsIn(file, text);
      if (calls.every((call) => seen.has(call))) continue;
      for (const call of calls) seen.add(call);

      const project = `p${Math.floor(copied / FILES_IN_PROJECT)}`;
      const name = `${project}/f${copied++}${path.extname(file)}`;
      write(folder, `${project}/tsconfig.json`, TSCONFIG);
      write(folder, name, text);
      origins[name] = file.split("node_modules/").at(-1)!;
    }
    if (seen.size >= WANTED_CALLS) break;
  }
  const gathered = { differentCalls: seen.size, origins };
  write(folder, INDEX, gathered);
  return gathered;
}

/** One group at a time, since together they fill several gigabytes. */
function* installedGroups(scratch: string): Generator<string> {
  const manifest = fs.readFileSync(path.join(ROOT, "bench/field/packages.json"), "utf8");
  for (const dependencies of Object.values(JSON.parse(manifest) as Record<string, Record<string, string>>)) {
    try {
      write(scratch, "package.json", { private: true, dependencies });
      execute({ cwd: scratch, argv: [...PNPM, "install", ...INSTALL_FLAGS] }, 0);
      yield path.join(scratch, "node_modules");
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }
}

/** Installs nothing if the folder has been filled before. */
export function gather(folder: string): Gathered {
  const index = path.join(folder, INDEX);
  if (fs.existsSync(index)) return JSON.parse(fs.readFileSync(index, "utf8")) as Gathered;
  return gatherFrom(installedGroups(path.join(folder, "install")), folder);
}
