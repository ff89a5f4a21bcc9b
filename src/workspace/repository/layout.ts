/* Where a repository starts, and which configs and packages it holds. */

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { absolute, foldersUpFrom, isInside, nearestHolding } from "../../file-paths.js";
import { configsAmong } from "../configs/config-lookup.js";
import { Gitignore } from "../git/gitignore.js";

export interface Layout {
  configs: string[];
  packageCount: number;
}

const MARKS_OF_A_ROOT = ["package.json", "pnpm-workspace.yaml", "tsconfig.json", "tsconfig.base.json", "deno.json"];

/** Without git, the topmost folder that looks like a project's. A stray manifest at home makes no repository of it. */
export function repositoryRootOf(folder: string, cwd: string): string {
  const tooWide = [os.homedir(), os.tmpdir()]
    .filter((each) => fs.existsSync(each))
    .map((each) => fs.realpathSync(each));
  const isNarrow = (above: string): boolean => !tooWide.some((each) => isInside(above, each));
  const checkout = nearestHolding(folder, ".git");
  if (checkout && (isNarrow(checkout) || checkout === cwd)) return checkout;
  const isMarked = (above: string): boolean => MARKS_OF_A_ROOT.some((name) => fs.existsSync(path.join(above, name)));
  return foldersUpFrom(folder).findLast((above) => above === cwd || (isNarrow(above) && isMarked(above))) ?? folder;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // The search for files reports such a folder, if the run names it.
    return [];
  }
}

/** It stays out of what git ignores, and of other checkouts. */
export function layoutOf(root: string): Layout {
  const gitignore = new Gitignore(root, []);
  const layout: Layout = { configs: [], packageCount: 0 };
  const folders = [root];
  for (const folder of folders) {
    const entries = entriesOf(folder);
    const names = entries.map(({ name }) => name);
    if (folder !== root && names.includes(".git")) continue;
    layout.configs.push(...configsAmong(names, folder));
    if (names.includes("package.json")) layout.packageCount++;
    const below = entries.filter((entry) => entry.isDirectory()).map(({ name }) => absolute(folder, name));
    folders.push(...below.filter((each) => !gitignore.ignores(each, true)));
  }
  return layout;
}
