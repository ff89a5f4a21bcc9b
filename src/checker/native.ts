/* The checker over TypeScript 7, which runs as a process of its own. */

import path from "node:path";
import type { SourceFile } from "typescript/ast";
import type * as Native from "typescript/sync";
import { remember } from "../collections.js";
import type { ApiChecker, CompilerApi } from "./compiler-api.js";
import { fileTypes } from "./file-types.js";
import type { HeadStart } from "./head-start.js";
import type { Checker, Compiler, Diagnostic, Overlay, ProjectSettings } from "./interface.js";
import { virtualConfigs } from "./native-config.js";
import { es5Diagnostics } from "./native-es5.js";
import { NativeLimitError, whyNotNative } from "./native-limits.js";
import { targetsEs5 } from "./native-options.js";
import { startNativeProcess, type NativeProcess } from "./native-process.js";

export type NativeCompiler = Compiler & Pick<NativeProcess, "killAfter">;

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

/** Answers by each argument in turn. */
interface Memory extends Map<unknown, Memory> {
  answer?: [unknown];
}

/** Every call is a round trip, and many nodes have the same type. The client gives one object for each type and node. */
function withMemory(checker: ApiChecker): ApiChecker {
  const root: Memory = new Map();
  return new Proxy(checker, {
    get:
      (_, method: keyof ApiChecker) =>
      (...args: unknown[]) => {
        let memory = root;
        for (const key of [method, ...args]) memory = remember(memory, key, () => new Map());
        return (memory.answer ??= [Reflect.apply(checker[method], checker, args)])[0];
      },
  });
}

function apiOf({ checker, program }: Native.Project): CompilerApi {
  const isLibraryByPath = new Map<string, boolean>();
  const isInLibrary = ({ path: file }: Native.NodeHandle): boolean =>
    remember(isLibraryByPath, file, () => program.getSourceFileMetadataByPath(file)?.isDefaultLibrary ?? false);
  return {
    checker: withMemory(checker),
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
export function createNativeCompiler(headStart?: HeadStart): NativeCompiler {
  const started = headStart ?? startNativeProcess();
  let libraries: Native.Snapshot | undefined;
  const snapshotFor = (settings: ProjectSettings, request: Native.CreateSnapshotParams): Native.Snapshot => {
    if (libraries || !headStart)
      return (libraries ??= started.api.createSnapshot(requestForLibraries(settings))).update(request);
    const read = headStart.finish();
    const closeProjects = [headStart.configPath];
    libraries = read.update({ ...requestForLibraries(settings), closeProjects });
    const snapshot = read.update({ ...request, closeProjects });
    read.dispose();
    return snapshot;
  };
  return {
    open(settings, texts) {
      const limit = whyNotNative(settings);
      if (limit) throw new NativeLimitError(`for ${path.basename(settings.configPath ?? settings.folder)}, ${limit}`);
      const virtualPath = path.posix.join(settings.folder, VIRTUAL.config);
      return checkerOver(snapshotFor(settings, requestToOpen(virtualPath, settings, texts)), virtualPath, settings);
    },
    killAfter: (milliseconds) => started.killAfter(milliseconds),
    close: () => started.close(),
  };
}
