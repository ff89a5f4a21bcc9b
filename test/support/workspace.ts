import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { realPath } from "../../src/file-paths.js";
import { runBin, runMain } from "./command-line.js";

export const ROOT = path.resolve(import.meta.dirname, "../..");

export const COMPILER_OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2024", "esnext"],
  module: "esnext",
  moduleResolution: "bundler",
  types: [],
};
export const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...options }, ...rest });

export const CAST = "export const labels = [1, 2].reduce((acc, n) => [...acc, String(n)], [] as string[]);\n";
export const MOVED = "export const labels = [1, 2].reduce<string[]>((acc, n) => [...acc, String(n)], []);\n";

const made = [];

/** Windows keeps a folder for a moment after the last process in it has ended. */
export function removeWorkspaces() {
  for (const folder of made.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** A temporary folder with the given files, and ways to work in it. */
export function workspace(files = {}) {
  // Spelled as the tool spells paths: on Windows with forward slashes, and with no short name such as RUNNER~1.
  const root = realPath(fs.mkdtempSync(path.join(os.tmpdir(), "reduce-codemod-test-")));
  made.push(root);
  const at = (file) => path.posix.join(root, file);
  const self = {
    root,
    at,
    read: (file) => fs.readFileSync(at(file), "utf8"),
    bytes: (file) => fs.readFileSync(at(file)),
    write(more) {
      for (const [file, content] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(at(file)), { recursive: true });
        fs.writeFileSync(at(file), content);
      }
      return self;
    },
    link(file, target) {
      fs.mkdirSync(path.dirname(at(file)), { recursive: true });
      fs.symlinkSync(path.resolve(root, target), at(file));
      return self;
    },
    git: (...args) =>
      execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], {
        cwd: root,
        encoding: "utf8",
        stdio: "pipe",
      }),
    commit() {
      if (!fs.existsSync(at(".git"))) self.git("init", "-q", "-b", "main");
      self.git("add", "-A");
      self.git("commit", "-qm", "state");
      return self;
    },
    cli: (args = [], { cwd = ".", env = {} } = {}) => runMain(args, { cwd: at(cwd), env }),
    json: async (args = [], options = {}) =>
      JSON.parse((await self.cli([...args, "--format", "json"], options)).stdout),
    bin: (args = [], { cwd = ".", env = {}, nodeFlags = [] } = {}) => runBin(args, { cwd: at(cwd), env, nodeFlags }),
  };
  return self.write(files);
}

/** One with a tsconfig. Without it, the compiler loads the DOM's types, which is most of its work in a small run. */
export const project = (files = {}) => workspace({ "tsconfig.json": tsconfig(), ...files });

export function workspaceFrom(fixture) {
  const copy = workspace();
  fs.cpSync(path.join(ROOT, "fixtures", fixture), copy.root, { recursive: true });
  return copy;
}

/** Each site as "path status" or "path reason". */
export const outcomesOf = (result) =>
  result.files.flatMap((file) => file.sites.map((site) => `${file.path} ${site.reason ?? site.status}`));
