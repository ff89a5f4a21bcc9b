import path from "node:path";
import { ts } from "ts-morph";
import type * as Native from "typescript/sync";
import { remember } from "../collections.js";
import type { ApiChecker, ApiNode, CompilerApi } from "./compiler-api.js";
import { fileTypes } from "./file-types.js";
import type { Checker, Compiler, Diagnostic, Overlay, ProjectSettings } from "./interface.js";

type Layer = NonNullable<Native.CreateSnapshotParams["fileSystem"]>;

/** Exists in memory only. It sits beside the real config so that relative settings mean the same. */
const VIRTUAL_CONFIG = "tsconfig.reduce-codemod.json";
const VIRTUAL_SOURCE = "reduce-codemod.empty.ts";

/** The option, if any, that TypeScript 7 no longer supports and that changes how this project is checked. */
export function optionNativeRefuses({ options }: ProjectSettings): string | undefined {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const refused = {
    baseUrl: options.baseUrl !== undefined,
    moduleResolution: [ModuleResolutionKind.Classic, ModuleResolutionKind.Node10].some(
      (kind) => kind === options.moduleResolution,
    ),
    target: options.target !== undefined && options.target < ScriptTarget.ES2015,
    module: [ModuleKind.None, ModuleKind.AMD, ModuleKind.UMD, ModuleKind.System].some(
      (kind) => kind === options.module,
    ),
    allowSyntheticDefaultImports: options.allowSyntheticDefaultImports === false,
    esModuleInterop: options.esModuleInterop === false && !options.allowSyntheticDefaultImports,
    outFile: options.outFile !== undefined,
  };
  return Object.entries(refused).find(([, isUsed]) => isUsed)?.[0];
}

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
    checker: checker as unknown as ApiChecker,
    partsOf: (type) => (type as Native.UnionType).getTypes(),
    elementFlagsOf: (tuple) => (tuple as Native.TupleTypeReference).getTarget().elementFlags as readonly number[],
    indexValuesOf: (type) => checker.getIndexInfosOfType(type as Native.Type).map((info) => info.valueType),
    keysOfMapped: (type) => (type as Native.MappedType).getConstraintType(),
    isFromStandardLibrary(symbol) {
      const { declarations } = symbol as Native.Symbol;
      return declarations.length > 0 && declarations.every(isInLibrary);
    },
    isReadonly: (property) => checker.isReadonlySymbol(property as Native.Symbol),
    isUnresolved: (type) => (type as Native.Type).isErrorType() || type.intrinsicName === "unresolved",
  };
}

function messageOf({ text, messageChain = [] }: Native.Diagnostic): string {
  return [text, ...messageChain.map(messageOf)].join("\n");
}

function checkerOver(snapshot: Native.Snapshot, configPath: string): Checker {
  const project = snapshot.getConfiguredProject(configPath);
  if (!project) throw new Error("it did not open the project");
  const { program } = project;
  const api = apiOf(project);
  return {
    typesIn(file) {
      const source = program.getSourceFile(file);
      if (!source) throw new Error(`it did not load ${file}`);
      return fileTypes(source as unknown as ApiNode, api);
    },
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
      return byFile;
    },
    withTexts: (changed) =>
      checkerOver(snapshot.update({ fileSystem: layerOf(changed), ensurePrograms: true }), configPath),
    ownFiles: () =>
      program
        .getSourceFileNames()
        .filter((file) => !file.includes("/node_modules/") && !/\/lib\.[^/]*d\.ts$/.test(file)),
    dispose: () => snapshot.dispose(),
  };
}

function openSnapshot(api: Native.API, settings: ProjectSettings, texts: Overlay): Checker {
  const { configPath, folder, overrides, rootFiles, references } = settings;
  const virtualPath = path.posix.join(folder, VIRTUAL_CONFIG);
  const config = {
    extends: configPath,
    compilerOptions: overrides,
    files: rootFiles,
    include: [],
    references: references.map((reference) => ({ path: reference.path })),
  };
  const fileSystem = layerOf([...texts, [virtualPath, JSON.stringify(config)]]);
  return checkerOver(api.createSnapshot({ openProjects: [virtualPath], fileSystem }), virtualPath);
}

/** The compiler shares parsed files among open projects. An empty one, left open, keeps the libraries parsed. */
function keepLibrariesParsed(api: Native.API, settings: ProjectSettings): void {
  const empty = path.posix.join(settings.folder, VIRTUAL_SOURCE);
  openSnapshot(api, { ...settings, rootFiles: [empty], references: [] }, new Map([[empty, ""]]));
}

/** Throws if the optional `typescript` package or its binary is not installed. */
export async function createNativeCompiler(): Promise<Compiler> {
  const { API } = await import("typescript/sync");
  const api = new API();
  let opened = 0;
  return {
    open(settings, texts) {
      const checker = openSnapshot(api, settings, texts);
      if (!opened++) keepLibrariesParsed(api, settings);
      return checker;
    },
    close: () => api.close(),
  };
}
