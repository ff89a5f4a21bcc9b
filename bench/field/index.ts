/* The field run: rewrites other people's code, and runs each rewritten statement before and after. */

import fs from "node:fs";
import path from "node:path";
import { Project, ts } from "ts-morph";
import { printTable } from "../shell.js";
import { compare, explain, type Verdict } from "../../stand-ins/compare.js";
import { dryRun, fingerprintOfBuild, type DryRun, type Target } from "./dry-run.js";
import { gather } from "./gather.js";
import { rewrittenSitesOf } from "../../stand-ins/report.js";
import { rewritesIn } from "../../stand-ins/statements.js";

interface Subject extends Target {
  /** Where a file was published. */
  originOf: (file: string) => string;
  open: () => Sources;
}

interface Sources {
  parse: (file: string) => ts.SourceFile;
  checker?: ts.TypeChecker;
}

const COLUMNS = ["same", "differing", "not run", "refused files", "crashes"] as const;
type Count = (column: (typeof COLUMNS)[number], detail?: string) => void;

const TRANSFORMS = process.env["BENCH_TRANSFORMS"]?.split(" ") ?? ["builtin", "loop", "mutating", "immutable"];

function detailOf(verdict: Verdict, where: string): string | undefined {
  if (verdict.outcome === "differing") return `${where}\n${explain(verdict)}\n`;
  return verdict.outcome === "not run" ? `${where}: ${verdict.why}` : undefined;
}

function replay(subject: Subject, { parse, checker }: Sources, { report, stderr }: DryRun, count: Count): void {
  const hasFallenBack = stderr.includes("the native checker failed");
  if (!report || hasFallenBack) count("crashes", `${subject.folder}\n${stderr}`);
  for (const error of report?.errors ?? []) count("refused files", `${subject.originOf(error.path)}: ${error.message}`);
  for (const file of report?.files ?? []) {
    const sites = rewrittenSitesOf(file);
    for (const rewrite of sites.length ? rewritesIn(parse(file.path), sites) : []) {
      const verdict = compare(rewrite, checker);
      count(verdict.outcome, detailOf(verdict, `${subject.originOf(file.path)} line ${rewrite.line}`));
    }
  }
}

async function replayAll(title: string, subjects: readonly Subject[], reports: string): Promise<void> {
  // A promise that an excerpt makes and drops may be rejected.
  process.on("unhandledRejection", () => undefined);
  const savedIn = path.join(reports, fingerprintOfBuild());
  const counts = TRANSFORMS.map(() => COLUMNS.map(() => 0));
  for (const subject of subjects) {
    const runs = await Promise.all(TRANSFORMS.map((transform) => dryRun(subject, transform, savedIn)));
    const sources = subject.open();
    for (const [row, transform] of TRANSFORMS.entries())
      replay(subject, sources, runs[row]!, (column, detail) => {
        counts[row]![COLUMNS.indexOf(column)]!++;
        if (detail) console.log(`[${column}] ${transform}: ${detail}`);
      });
  }
  const rows = TRANSFORMS.map((transform, row) => [transform, ...counts[row]!]);
  printTable(title, ["transform", ...COLUMNS], rows);
}

function untypedSources(folder: string): Sources {
  const textOf = (file: string): string => fs.readFileSync(path.join(folder, file), "utf8").replace(/^\ufeff/, "");
  return { parse: (file) => ts.createSourceFile(file, textOf(file), ts.ScriptTarget.Latest, true) };
}

function typedSources(folder: string): Sources {
  const project = new Project({ tsConfigFilePath: path.join(folder, "tsconfig.json") });
  return {
    parse: (file) => project.getSourceFileOrThrow(path.join(folder, file)).compilerNode,
    checker: project.getTypeChecker().compilerObject,
  };
}

export function replayPublished(gathered: string, reports: string): Promise<void> {
  const { differentCalls, origins } = gather(gathered);
  const names = Object.keys(origins);
  const subjects = [...new Set(names.map((name) => path.dirname(name)))].map((project): Subject => {
    const folder = path.join(gathered, project);
    return {
      folder,
      paths: names.filter((name) => path.dirname(name) === project).map((name) => path.basename(name)),
      originOf: (file) => `${project}/${file} (${origins[`${project}/${file}`]})`,
      open: () => untypedSources(folder),
    };
  });
  return replayAll(
    `Published JavaScript: ${differentCalls} different calls in ${names.length} files`,
    subjects,
    reports,
  );
}

export function replayCorpus(corpus: string, reports: string): Promise<void> {
  const subjects = fs.readdirSync(path.join(corpus, "packages")).map((name): Subject => {
    const folder = path.join(corpus, "packages", name);
    return { folder, paths: ["."], originOf: (file) => `${name}/${file}`, open: () => typedSources(folder) };
  });
  return replayAll("The corpus, with stand-ins that fit their types", subjects, reports);
}
