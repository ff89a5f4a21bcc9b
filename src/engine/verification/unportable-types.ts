/*
 * A package that is read from source lets declarations name any of its types, by a relative path.
 * Its build gives only those that it exports, and the compiler then reports TS2742.
 */

import { basename } from "node:path";
import type { ProjectSettings } from "../../checker/interface.js";
import { realNameOf } from "../../syntax/file-kinds.js";
import { importsIn } from "../../syntax/module-links.js";
import { isPath } from "../../workspace/modules.js";
import { writesDeclarations } from "../../workspace/repository/checks.js";
import type { ProjectState } from "../project-state.js";
import type { Fault } from "./candidate.js";
import type { EditedFiles } from "./edited-files.js";

export function unportableTypeFaults(
  paths: readonly string[],
  project: ProjectSettings,
  { base, state }: EditedFiles,
): Fault[] {
  const { surroundings } = base;
  if (!writesDeclarations(project) || !surroundings.hasBorrowedFiles(project)) return [];
  const foreignPathsIn = (path: string, side: ProjectState): string[] => {
    const text = side.under(project).declarationsOf([path]).get(path)?.text ?? "";
    const isForeign = (specifier: string): boolean =>
      isPath(specifier) && surroundings.targetsOf(path, specifier).some((file) => surroundings.borrows(project, file));
    return importsIn("declarations.d.ts", text)
      .map(({ specifier }) => specifier)
      .filter(isForeign);
  };
  // One request for all costs less than one for each.
  state.under(project).declarationsOf(paths);
  return paths.flatMap((path): Fault[] => {
    const after = foreignPathsIn(path, state);
    if (!after.length) return [];
    const before = foreignPathsIn(path, base);
    const added = after.find((specifier) => !before.includes(specifier));
    if (!added) return [];
    const detail = `The declarations of ${basename(realNameOf(path))} would need a type from ${added}, which its package does not export.`;
    return [{ path, suspect: undefined, refusal: { reason: "new-error", detail } }];
  });
}
