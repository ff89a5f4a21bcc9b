import fs from "node:fs";
import path from "node:path";
import { groupBy, unique } from "../../collections.js";
import { causeOf } from "../../errors.js";
import { absolute, foldersUpFrom, nearestHolding, relative } from "../../file-paths.js";
import { readOrEmpty } from "../manifests.js";
import { git, inScratchFolder, type GitOutput } from "./command.js";

/** What .gitattributes says of a file. `false` is an explicit denial. */
export type Marks = Partial<Record<"generated" | "vendored", boolean>>;

const ATTRIBUTES: Readonly<Record<string, keyof Marks>> = {
  "linguist-generated": "generated",
  "gitlab-generated": "generated",
  "linguist-vendored": "vendored",
};

function mentionsMarks(folder: string): boolean {
  const mentions = (text: string): boolean => Object.keys(ATTRIBUTES).some((attribute) => text.includes(attribute));
  return [".gitattributes", ".git/info/attributes"].some((name) => readOrEmpty(path.join(folder, name), mentions));
}

function checkAttributes(top: string, files: readonly string[]): GitOutput {
  const args = ["check-attr", "-z", "--stdin", ...Object.keys(ATTRIBUTES)];
  const input = files.map((file) => `${relative(top, file)}\0`).join("");
  if (fs.existsSync(path.join(top, ".git"))) return git(top, args, { input });
  // An exported tree has the file but no repository, and git wants one.
  return inScratchFolder((scratch) => {
    git(top, ["init", "--bare", "--template="], { env: { GIT_DIR: scratch } });
    return git(top, args, { input, env: { GIT_DIR: scratch, GIT_WORK_TREE: top } });
  });
}

/** The marks of those files that have any. Git is started only where some .gitattributes speaks of them. */
export function marksOf(files: readonly string[], cwd: string, warn: (message: string) => void): Map<string, Marks> {
  const marking = new Set(unique(files.flatMap((file) => foldersUpFrom(path.dirname(file)))).filter(mentionsMarks));
  const topOf = (file: string): string | undefined => {
    const outermost = foldersUpFrom(path.dirname(file)).findLast((folder) => marking.has(folder));
    return outermost && (nearestHolding(path.dirname(file), ".git") ?? outermost);
  };
  const marks = new Map<string, Marks>();
  for (const [top, members] of groupBy(files, topOf)) {
    if (top === undefined) continue;
    const { ok, stdout, stderr, error } = checkAttributes(top, members);
    if (!ok) {
      const cause = error ? `git could not be started: ${causeOf(error)}` : stderr.split("\n")[0];
      warn(`${relative(cwd, top)}: files that .gitattributes marks are examined too, because ${cause}`);
    }
    for (const [, name, attribute, value] of stdout.matchAll(/([^\0]*)\0([^\0]*)\0([^\0]*)\0/g)) {
      if (value === "unspecified") continue;
      const file = absolute(top, name!);
      marks.set(file, { ...marks.get(file), [ATTRIBUTES[attribute!]!]: value !== "unset" && value !== "false" });
    }
  }
  return marks;
}
