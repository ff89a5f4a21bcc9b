/* The checker over TypeScript 7, which runs as a process of its own. */

import path from "node:path";
import type { Node, SourceFile } from "typescript/ast";
import type * as Native from "typescript/sync";
import { remember } from "../../collections.js";
import type { CompilerApi } from "../questions/compiler-api.js";
import { fileTypes } from "../questions/file-types.js";
import { withMemory } from "../questions/memory.js";
import type { Checker, Compiler, Diagnostic, Overlay, ProjectSettings } from "../interface.js";
import { SyntaxKind } from "./client.js";
import { virtualConfigs } from "./config.js";
import { es5Diagnostics } from "./es5.js";
import { NativeLimitError, whyNotNative } from "./limits.js";
import { targetsEs5 } from "./options.js";
import { startNativeProcess, type NativeProcess } from "./process.js";

export type NativeCompiler = Compiler & Pick<NativeProcess, "killAfter" | "answersWithin">;

type Layer = NonNullable<Native.CreateSnapshotParams["fileSystem"]>;

/** These exist in memory only. They sit beside the real config so that relative settings mean the same. */
const VIRTUAL = {
  config: "tsconfig.reduce-codemod.json",
  emptyConfig: "tsconfig.reduce-codemod.empty.json",
  emptySource: "reduce-codemod.empty.ts",
};

/** About where one update for each file comes to cost as much as one for all. */
const MOST_FILES_UPDATED_SINGLY = 8;

function layerOf(texts: Iterable<readonly [string, string]>): Layer {
  // A stray byte becomes U+FFFD, which keeps offsets and is what the compiler would make of it.
  const files = Array.from(texts, ([file, text]) => [file, text.replace(/\p{Surrogate}/gu, "\ufffd")] as const);
  return { kind: "layer", files: Object.fromEntries(files) };
}

function apiOf({ checker, program }: Native.Project): CompilerApi {
  const isLibraryByPath = new Map<string, boolean>();
  const isInLibrary = ({ path: file }: Native.NodeHandle): boolean =>
    remember(isLibraryByPath, file, () => program.getSourceFileMetadataByPath(file)?.isDefaultLibrary ?? false);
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
    options: () => program.getCompilerOptions() as ReturnType<CompilerApi["options"]>,
    filesDeclaring: (symbol) => (symbol as Native.Symbol).declarations.map((node) => node.path),
    isReadonly: (property) => checker.isReadonlySymbol(property as Native.Symbol),
    isUnresolved: (type) => (type as Native.Type).isErrorType() || type.intrinsicName === "unresolved",
  };
}

function messageOf({ text, messageChain = [] }: Native.Diagnostic): string {
  return [text, ...messageChain.map(messageOf)].join("\n");
}

/** The compiler swaps one changed file into a program, but for two it resolves every import again. */
function updated(base: Native.Snapshot, changed: Overlay): Native.Snapshot {
  const isFew = changed.size > 1 && changed.size <= MOST_FILES_UPDATED_SINGLY;
  const steps = isFew ? Array.from(changed, (entry) => [entry]) : [changed];
  let snapshot = base;
  for (const texts of steps) {
    const next = snapshot.update({ fileSystem: layerOf(texts), ensurePrograms: true });
    if (snapshot !== base) snapshot.dispose();
    snapshot = next;
  }
  return snapshot;
}

function checkerOver(snapshot: Native.Snapshot, configPath: string, settings: ProjectSettings): Checker {
  const project = snapshot.getConfiguredProject(configPath);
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
    withTexts: (changed) => checkerOver(updated(snapshot, changed), configPath, settings),
    ownFiles: () =>
      program
        .getSourceFileNames()
        .filter((file) => !file.includes("/node_modules/") && !/\/lib\.[^/]*d\.ts$/.test(file)),
    dispose: () => snapshot.dispose(),
  };
}

function requestToOpen(virtualPath: string, settings: ProjectSettings, texts: Overlay): Native.CreateSnapshotParams {
  return { openProjects: [virtualPath], fileSystem: layerOf([...texts, ...virtualConfigs(virtualPath, settings)]) };
}

/** An empty project. A snapshot made from it finds the standard library and global types read and parsed. */
function requestForLibraries(settings: ProjectSettings): Native.CreateSnapshotParams {
  const empty = path.posix.join(settings.folder, VIRTUAL.emptySource);
  const virtualPath = path.posix.join(settings.folder, VIRTUAL.emptyConfig);
  const emptied = { ...settings, rootFiles: new Set([empty]), references: [], referenced: () => [] };
  return requestToOpen(virtualPath, emptied, new Map([[empty, ""]]));
}

/** Throws if the binary is not installed. */
export function createNativeCompiler(): NativeCompiler {
  const { api, ...control } = startNativeProcess();
  let libraries: Native.Snapshot | undefined;
  return {
    ...control,
    open(settings, texts) {
      const limit = whyNotNative(settings);
      if (limit) throw new NativeLimitError(`for ${path.basename(settings.configPath ?? settings.folder)}, ${limit}`);
      const virtualPath = path.posix.join(settings.folder, VIRTUAL.config);
      libraries ??= api.createSnapshot(requestForLibraries(settings));
      return checkerOver(libraries.update(requestToOpen(virtualPath, settings, texts)), virtualPath, settings);
    },
  };
}
