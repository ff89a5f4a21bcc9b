import fs from "node:fs";
import path from "node:path";
import type { ts } from "ts-morph";
import { reduceCallsIn } from "./calls.js";
import { execute, git, install, ROOT, write } from "./shell.js";

interface Manifest {
  sources: Record<string, string>;
  support: Record<string, string>;
  options: Record<string, object>;
}

const BASE_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "es2022",
  lib: ["es2023", "dom", "dom.iterable"],
  module: "esnext",
  moduleResolution: "bundler",
  jsx: "react-jsx",
  resolveJsonModule: true,
  experimentalDecorators: true,
  types: ["node"],
};

/** Lays out published packages that ship their TypeScript source as one workspace under git. */
export function buildCorpus(folder: string): void {
  if (fs.existsSync(path.join(folder, ".git"))) return restore(folder);
  const { sources, support, options } = JSON.parse(
    fs.readFileSync(path.join(ROOT, "bench/corpus.json"), "utf8"),
  ) as Manifest;
  install(folder, { ...sources, ...support });
  write(folder, "tsconfig.base.json", { compilerOptions: BASE_OPTIONS });
  write(folder, ".gitignore", "node_modules\n");
  for (const name of Object.keys(sources)) {
    const home = path.join(folder, "packages", name.replace("@", "").replace("/", "-"));
    const filter = (file: string): boolean => !/^tsconfig.*\.json$/.test(path.basename(file));
    fs.cpSync(path.join(folder, "node_modules", name, "src"), path.join(home, "src"), { recursive: true, filter });
    write(home, "tsconfig.json", {
      extends: "../../tsconfig.base.json",
      compilerOptions: options[name] ?? {},
      include: ["src"],
    });
  }
  git(folder, "init", "-q");
  git(folder, "add", "-A");
  git(folder, "commit", "-qm", "Lay out the corpus");
}

export function restore(corpus: string): void {
  git(corpus, "checkout", "-q", ".");
  git(corpus, "clean", "-qfd");
}

/** One "file code" for each error of a full `tsc` run. Positions and wording move with any edit. */
function errorsIn(corpus: string): string[] {
  return fs.readdirSync(path.join(corpus, "packages")).flatMap((name) => {
    const output = execute(
      { cwd: corpus, argv: [path.join(ROOT, "node_modules/.bin/tsc"), "-p", `packages/${name}`, "--pretty", "false"] },
      2,
    );
    return [...output.matchAll(/^(\S.*?)\(\d+,\d+\): error (TS\d+)/gm)].map(([, file, code]) => `${file} ${code}`);
  });
}

let known: string[] | undefined;

/** Call it on the corpus as it was laid out, before `errorsAdded`. */
export function noteErrorsIn(corpus: string): void {
  known ??= errorsIn(corpus);
}

export function errorsAdded(corpus: string): string[] {
  const unmatched = [...known!];
  return errorsIn(corpus).filter(
    (error) => !(unmatched.includes(error) && unmatched.splice(unmatched.indexOf(error), 1)),
  );
}

/** The reduce calls of each changed file, as they were and as they are. */
export function callsAroundChanges(corpus: string): [ts.CallExpression[], ts.CallExpression[]][] {
  const changed = git(corpus, "diff", "--name-only").split("\n").filter(Boolean);
  return changed.map((file) => [
    reduceCallsIn(file, git(corpus, "show", `HEAD:${file}`)),
    reduceCallsIn(file, fs.readFileSync(path.join(corpus, file), "utf8")),
  ]);
}
