/*
 * The configs under which the native compiler opens a project. They exist in memory only, beside the real ones so
 * that relative settings mean the same.
 */

import path from "node:path";
import { absolute } from "../../file-paths.js";
import { FULL_DECLARATIONS } from "../full-declarations.js";
import type { ProjectSettings } from "../interface.js";
import { translationOf } from "./options.js";

function pathAsReference({ folder, configPath = "tsconfig.json" }: ProjectSettings): string {
  return absolute(folder, `tsconfig.reduce-codemod.of.${path.basename(configPath)}`);
}

function configFor(settings: ProjectSettings, referenced: readonly ProjectSettings[]): string {
  const { configPath, overrides, options, rootFiles } = settings;
  return JSON.stringify({
    extends: configPath,
    compilerOptions: { ...overrides, ...translationOf(options), ...FULL_DECLARATIONS },
    files: [...rootFiles],
    include: [],
    references: referenced.map((each) => ({ path: pathAsReference(each) })),
  });
}

/** Texts by path: the project's config at `virtualPath`, and one for each project that it references. */
export function virtualConfigs(virtualPath: string, settings: ProjectSettings): [string, string][] {
  const referenced = settings.referenced();
  return [
    [virtualPath, configFor(settings, referenced)],
    ...referenced.map((each): [string, string] => [pathAsReference(each), configFor(each, [])]),
  ];
}
