/* The checker over TypeScript 7, which runs as a process of its own. */

import path from "node:path";
import type { Node, SourceFile } from "typescript/ast";
import type * as Native from "typescript/sync";
import { absolute } from "../../file-paths.js";
import type { Checker, Compiler, Declarations, Diagnostic, Overlay, ProjectSettings } from "../interface.js";
import type { CompilerApi } from "../questions/compiler-api.js";
import { fileTypes } from "../questions/file-types.js";
import { withMemory } from "../questions/memory.js";
import { SyntaxKind } from "./client.js";
import { virtualConfigs } from "./config.js";
import { es5Diagnostics } from "./es5.js";
import { NativeLimitError, whyNotNative } from "./limits.js";
import { targetsEs5 } from "./options.js";
import { startNativeProcess, type NativeProcess } from "./process.js";
import { layerOf, ProjectVersion } from "./versions.js";

export type NativeCompiler = Compiler & Pick<NativeProcess, "killAfter" | "answersWithin">;

/** These exist in memory only. They sit beside the real config so that relative settings mean the same. */
const VIRTUAL = {
  config: "tsconfig.reduce-codemod.json",
  emptyConfig: "tsconfig.reduce-codemod.empty.json",
  emptySource: "reduce-codemod.empty.ts",
};

function apiOf({ checker, program }: Native.Project): CompilerApi {
  const isInLibrary = ({ path: file }: Native.NodeHandle): boolean =>
    program.getSourceFileMetadataByPath(file)?.isDefaultLibrary ?? false;
  return {
    checker: withMemory(checker),
    isTypeReference: (node) => (node as Node).kind === SyntaxKind.TypeReference,
    partsOf: (type) => (type as Native.UnionType).getTypes(),
    elementFlagsOf: (tuple) => (tuple as Native.TupleTypeReference).getTarget().elementFlags as readonly number[],
    indexValuesOf: (type) => checker.getIndexInfosOfType(type as Native.Type).map((info) => info.valueType),
    keysOfMapped: (type) => (type as Native.MappedType).getConstraintType(),
    isFromStandardLibrary(symbol) {
      const { declarations } = symbol as Native.Symbol;
      return declarations.length > 0 && declarations.every(isInLibrary);
    },
    options: program.getCompilerOptions() as CompilerApi["options"],
    filesDeclaring: (symbol) => (symbol as Native.Symbol).declarations.map((node) => node.path),
    isReadonly: (property) => checker.isReadonlySymbol(property as Native.Symbol),
    isUnresolved: (type) => (type as Native.Type).isErrorType() || type.intrinsicName === "unresolved",
  };
}

function messageOf({ text, messageChain = [] }: Native.Diagnostic): string {
  return [text, ...messageChain.map(messageOf)].join("\n");
}

function declarationsOf(files: readonly string[], program: Native.Program): Map<string, Declarations> {
  const { outputFiles, diagnostics } = program.getDeclarationEmit(files);
  const gapsIn = (file: string): Declarations["gaps"] =>
    diagnostics.filter(({ fileName }) => fileName === file).map(({ pos, end }) => ({ start: pos, end }));
  return new Map(
    [...outputFiles.values()].flatMap(({ sourceFileName: file, text }) =>
      file ? [[file, { text, gaps: gapsIn(file) }]] : [],
    ),
  );
}

function checkerOver(version: ProjectVersion, configPath: string, settings: ProjectSettings): Checker {
  const project = version.snapshot.getConfiguredProject(configPath);
  if (!project) throw new Error("it did not open the project");
  const { program } = project;
  const api = apiOf(project);
  const sourceOf = (file: string): SourceFile => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`it did not load ${file}`);
    return source;
  };
  return {
    typesIn: (file) => fileTypes(sourceOf(file), api),
    diagnosticsIn(files) {
      const byFile = new Map<string, Diagnostic[]>(files.map((file) => [file, []]));
      // To the compiler, no files means all of them.
      if (!files.length) return byFile;
      const { declaration, composite } = program.getCompilerOptions();
      const ofDeclarations = declaration || composite ? program.getDeclarationDiagnostics(files) : [];
      for (const found of [
        ...program.getSyntacticDiagnostics(files),
        ...program.getSemanticDiagnostics(files),
        ...ofDeclarations,
      ]) {
        byFile
          .get(found.fileName ?? "")
          ?.push({ start: found.pos, end: found.end, code: found.code, message: messageOf(found) });
      }
      if (targetsEs5(settings.options))
        for (const [file, found] of byFile)
          found.push(...es5Diagnostics(sourceOf(file), project.checker, settings.options));
      return byFile;
    },
    declarationsOf: (files) => declarationsOf(files, program),
    withTexts: (changed) => checkerOver(version.withTexts(changed), configPath, settings),
    ownFiles: () =>
      program
        .getSourceFileNames()
        .filter((file) => !file.includes("/node_modules/") && !/\/lib\.[^/]*d\.ts$/.test(file)),
    dispose: () => version.dispose(),
  };
}

function requestToOpen(virtualPath: string, settings: ProjectSettings, texts: Overlay): Native.CreateSnapshotParams {
  return { openProjects: [virtualPath], fileSystem: layerOf([...texts, ...virtualConfigs(virtualPath, settings)]) };
}

/** An empty project. A snapshot made from it finds the standard library and global types read and parsed. */
function requestForLibraries(settings: ProjectSettings): Native.CreateSnapshotParams {
  const empty = absolute(settings.folder, VIRTUAL.emptySource);
  const virtualPath = absolute(settings.folder, VIRTUAL.emptyConfig);
  const emptied = { ...settings, rootFiles: new Set([empty]), referenced: () => [] };
  return requestToOpen(virtualPath, emptied, new Map([[empty, ""]]));
}

/** A changed file makes a program of its own, which does not hold on to the types that the opened one works out. */
function withoutTypes(
  opened: Native.Snapshot,
  { rootFiles }: ProjectSettings,
  texts: Overlay,
): Native.Snapshot | undefined {
  const file = [...texts.keys()].find((each) => rootFiles.has(each));
  if (!file) return undefined;
  return opened.update({ fileSystem: layerOf([[file, `${texts.get(file)}\n`]]), ensurePrograms: true });
}

/** Throws if the binary is not installed. */
export function createNativeCompiler(): NativeCompiler {
  const { api, ...control } = startNativeProcess();
  // The compiler keeps a parsed file only while some program has it, and a monorepo's projects share most of theirs.
  let previous: Native.Snapshot | undefined;
  let libraries: Native.Snapshot | undefined;
  return {
    ...control,
    open(settings, texts) {
      const limit = whyNotNative(settings);
      if (limit) throw new NativeLimitError(`for ${path.basename(settings.configPath ?? settings.folder)}, ${limit}`);
      const virtualPath = absolute(settings.folder, VIRTUAL.config);
      libraries ??= api.createSnapshot(requestForLibraries(settings));
      const snapshot = libraries.update(requestToOpen(virtualPath, settings, texts));
      previous?.dispose();
      previous = withoutTypes(snapshot, settings, texts);
      return checkerOver(new ProjectVersion(snapshot, texts), virtualPath, settings);
    },
  };
}
