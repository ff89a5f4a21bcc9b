/* Builds the public result from what the engine found. */

import fs from "node:fs";
import path from "node:path";
import { compareText, groupBy, remember } from "../collections.js";
import type { ExaminedFile } from "../engine/examine-project.js";
import type { Examination } from "../engine/index.js";
import { nearestHolding, realPath, relative } from "../file-paths.js";
import type { Plan } from "../options.js";
import type { Counts, FileResult, LeftOut, PackageResult, Result, Site, Summary } from "../result.js";
import { diffFile } from "../text/diff.js";
import { locationFinder } from "../text/lines.js";
import { packageOf, type Package } from "../workspace/manifests.js";
import type { Survey } from "../workspace/survey.js";
import type { FormattedFile } from "./reformat.js";

function countsOf(files: readonly ExaminedFile[]): Counts {
  const sites = files.flatMap((file) => file.sites);
  const rewritten = sites.filter(({ status }) => status === "rewritten").length;
  return {
    calls: files.reduce((sum, { callCount }) => sum + callCount, 0),
    rewritten,
    skipped: sites.length - rewritten,
    findings: files.reduce((sum, { findings }) => sum + findings.length, 0),
  };
}

function packagesOf(files: readonly ExaminedFile[], cwd: string): PackageResult[] {
  const byFolder = new Map<string, Package>();
  const homeOf = ({ source }: ExaminedFile): Package =>
    remember(byFolder, path.dirname(source.path), () => packageOf(path.dirname(source.path), cwd));
  const groups = groupBy(
    files.filter(({ callCount }) => callCount),
    (file) => homeOf(file).folder,
  );
  return [...groups]
    .map(([folder, group]) => ({ name: homeOf(group[0]!).name, path: relative(cwd, folder), ...countsOf(group) }))
    .sort((a, b) => compareText(a.path, b.path));
}

function sitesOf({ source, sites }: ExaminedFile): Site[] {
  const locate = locationFinder(source.text);
  return sites.map((each) => {
    const { callId: _, ...site } = each;
    if (site.status === "skipped") return site;
    const { edits, ...rewritten } = site;
    return { ...rewritten, replacements: edits.map((edit) => ({ ...locate(edit), text: edit.text })) };
  });
}

function fileResultOf(file: FormattedFile, root: string, cwd: string): FileResult {
  const { source, text, formatter, unformatted, findings } = file;
  const sites = sitesOf(file);
  // A patch must name the file that a link leads to.
  const repositoryPath = relative(root, fs.existsSync(source.path) ? realPath(source.path) : source.path);
  const notes = sites.flatMap((site) =>
    site.status === "rewritten" && site.assumes.length
      ? site.replacements.map((each) => ({ ...each, assumes: site.assumes }))
      : [],
  );
  const formatting = { ...(formatter && { formatter }), ...(unformatted && { unformatted }) };
  const diffs = text === source.text ? {} : { ...diffFile(repositoryPath, source, text, notes), ...formatting };
  return { path: relative(cwd, source.path), repositoryPath, ...diffs, sites, findings };
}

export function assemble(found: Survey, examination: Examination, plan: Plan): Result {
  const { files, errors: laterErrors, unchecked, buildOutput, notExamined } = examination;
  const { cwd } = plan;
  const root = nearestHolding(cwd, ".git") ?? cwd;
  // What belongs to no project goes to the first shard, so that the shards' summaries add up.
  const isFirst = (plan.shard?.index ?? 1) === 1;
  const distinct = new Map(
    [...(isFirst ? found.errors : []), ...laterErrors].map((error) => [error.path, error.message]),
  );
  const errors = [...distinct]
    .map(([file, message]) => ({ path: relative(cwd, file), repositoryPath: relative(root, file), message }))
    .sort((a, b) => compareText(a.path, b.path));
  const leftOut = [...found.leftOut, ...buildOutput.map((file): LeftOut => ({ path: file, reason: "build-output" }))];
  // A shard gives these even when they are 0, for scripts that add the shards up field by field.
  const rareCounts: Pick<Summary, "notExamined" | "improvable"> = {
    notExamined: notExamined.reduce((sum, { calls }) => sum + calls, 0),
    improvable: examination.improvable ?? 0,
  };
  return {
    version: 1,
    written: plan.write,
    summary: {
      files: files.length + unchecked.length + (isFirst ? found.fileCount - found.sources.length : 0),
      ...countsOf(files),
      errors: errors.length,
      ...Object.fromEntries(Object.entries(rareCounts).filter(([, count]) => count || plan.shard)),
    },
    packages: packagesOf(files, cwd),
    files: files
      .filter(({ source, text, sites, findings }) => sites.length || findings.length || text !== source.text)
      .map((file) => fileResultOf(file, root, cwd)),
    notExamined: notExamined.map((each) => relative(cwd, each.path)).sort(compareText),
    unchecked: unchecked.map((file) => relative(cwd, file)).sort(compareText),
    leftOut: (isFirst ? leftOut : [])
      .map(({ path: file, reason }) => ({ path: relative(cwd, file), reason }))
      .sort((a, b) => compareText(a.path, b.path)),
    errors,
  };
}
