/* The checker over the TypeScript 6 inside ts-morph, which runs in this process. */

import path from "node:path";
import { Project } from "ts-morph";
import { ts } from "#ts";
import { remember } from "../../collections.js";
import { isTypeScript } from "../../syntax/file-kinds.js";
import { unlessTooDeep } from "../../syntax/parse.js";
import { FULL_DECLARATIONS } from "../full-declarations.js";
import type { ApiSymbol, ApiType, CompilerApi } from "../questions/compiler-api.js";
import { fileTypes } from "../questions/file-types.js";
import { withMemory } from "../questions/memory.js";
import type { Checker, Compiler, Declarations, Diagnostic, Overlay, ProjectSettings } from "../interface.js";

/** Where ts-morph serves the standard library from memory. */
const LIBRARY_FOLDER = "/node_modules/typescript/lib";
const isLibrary = (file: string): boolean => file.startsWith(`${LIBRARY_FOLDER}/lib.`);

/** Editors use this hook to read a referenced project's source, so that it need not be built. */
type Host = ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean };

type ForcedEmit = (...args: [...Parameters<ts.Program["emit"]>, forceDeclarations: boolean]) => ts.EmitResult;

/** By their paths and the settings that they were parsed under. */
type ParsedFiles = Map<string, ts.SourceFile | undefined>;

/** Nearly every project loads these, so a run parses them once. */
const IS_SHARED = /\/node_modules\/(@types\/node|undici-types)\//;

/** The standard library cannot change, so a process parses it once. */
const library = new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
const parsedLibrary: ParsedFiles = new Map();

/** With the options and files that this tool gives it, which decide how its imports resolve. */
function parseReferenced(configPath: string, settings: ProjectSettings): ts.ParsedCommandLine | undefined {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  const { options, rootFiles } = settings.referenced().find((each) => each.configPath === configPath)!;
  const parsed = ts.getParsedCommandLineOfConfigFile(configPath, options, host);
  return parsed && { ...parsed, fileNames: [...rootFiles], projectReferences: undefined };
}

function createHost(settings: ProjectSettings, shared: ParsedFiles): Host {
  const { options, folder } = settings;
  const disk = ts.createCompilerHost(options);
  const own: ParsedFiles = new Map();
  const cacheOf = (file: string): ParsedFiles =>
    isLibrary(file) ? parsedLibrary : IS_SHARED.test(file) ? shared : own;
  const references = new Map<string, ts.ParsedCommandLine | undefined>();
  return {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getCurrentDirectory: () => folder,
    getDefaultLibLocation: () => LIBRARY_FOLDER,
    getDefaultLibFileName: () => path.posix.join(LIBRARY_FOLDER, ts.getDefaultLibFileName(options)),
    getSourceFile: (file, parseOptions) =>
      remember(cacheOf(file), `${options.target} ${options.moduleResolution} ${file}`, () => {
        const text = (isLibrary(file) ? library : disk).readFile(file);
        // A file that overflows the stack counts as missing, so that it costs only the calls that need its types.
        return text === undefined ? undefined : unlessTooDeep(() => ts.createSourceFile(file, text, parseOptions));
      }),
    getParsedCommandLine: (configPath) => remember(references, configPath, () => parseReferenced(configPath, settings)),
    useSourceOfProjectReferenceRedirect: () => true,
  };
}

function apiOf(program: ts.Program): CompilerApi {
  const checker = program.getTypeChecker();
  const declarationsOf = (symbol: ApiSymbol): ts.Declaration[] => (symbol as ts.Symbol).declarations ?? [];
  const asType = (type: ApiType): ts.Type => type as ts.Type;
  return {
    checker: withMemory(checker),
    isTypeReference: (node) => ts.isTypeReferenceNode(node as ts.Node),
    partsOf: (type) => (type as ts.UnionType).types,
    elementFlagsOf: (tuple) => (tuple as ts.TupleTypeReference).target.elementFlags,
    indexValuesOf: (type) => checker.getIndexInfosOfType(asType(type)).map((info) => info.type),
    keysOfMapped: (type) => (type as { constraintType?: ts.Type }).constraintType,
    isFromStandardLibrary: (symbol) =>
      declarationsOf(symbol).length > 0 &&
      declarationsOf(symbol).every((node) => node.getSourceFile().fileName.startsWith(LIBRARY_FOLDER)),
    options: program.getCompilerOptions(),
    filesDeclaring: (symbol) => declarationsOf(symbol).map((node) => node.getSourceFile().fileName),
    // The checker keeps its own verdict private. `as const` gives read-only properties too.
    isReadonly: (property) =>
      declarationsOf(property).some(
        (node) =>
          ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly ||
          ts.findAncestor(node, (above) => ts.isAssertionExpression(above) && ts.isConstTypeReference(above.type)),
      ),
    isUnresolved: (type) => type.intrinsicName === "error" || type.intrinsicName === "unresolved",
  };
}

function toDiagnostic({ start = 0, length = 0, code, messageText }: ts.Diagnostic): Diagnostic {
  return { start, end: start + length, code, message: ts.flattenDiagnosticMessageText(messageText, "\n") };
}

function declarationsOf(source: ts.SourceFile, program: ts.Program): Declarations | undefined {
  // From JavaScript, this compiler can leave out what `module.exports` is set to.
  if (!isTypeScript(source.fileName) || program.getCompilerOptions().outFile) return undefined;
  let text: string | undefined;
  const write: ts.WriteFileCallback = (_, written) => void (text = written);
  // The last argument, which its incremental builder uses too, emits whatever the options and the errors.
  const { diagnostics } = (program.emit as ForcedEmit)(source, write, undefined, true, undefined, true);
  return text === undefined ? undefined : { text, gaps: diagnostics.map(toDiagnostic) };
}

function overlaid(host: Host, texts: Overlay): Host {
  const parsed = new Map<string, ts.SourceFile>();
  return {
    ...host,
    fileExists: (file) => texts.has(file) || host.fileExists(file),
    getSourceFile(file, parseOptions) {
      const text = texts.get(file);
      if (text === undefined) return host.getSourceFile(file, parseOptions);
      return remember(parsed, file, () => ts.createSourceFile(file, text, parseOptions));
    },
  };
}

function openChecker(settings: ProjectSettings, host: Host, oldProgram?: ts.Program): Checker {
  const { rootFiles } = settings;
  const projectReferences = settings.referenced().map(({ configPath }) => ({ path: configPath! }));
  const options = { ...settings.options, ...FULL_DECLARATIONS };
  const program = ts.createProgram({ rootNames: [...rootFiles], options, projectReferences, host, oldProgram });
  // Binding has state of its own, so it must be over before a question that the time limit may cut short.
  const api = apiOf(program);
  const sourceOf = (file: string): ts.SourceFile => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`the compiler did not load ${file}`);
    return source;
  };
  const diagnose = (source: ts.SourceFile): ts.Diagnostic[] => [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
    ...(options.declaration || options.composite ? program.getDeclarationDiagnostics(source) : []),
  ];
  return {
    typesIn: (file) => fileTypes(sourceOf(file), api),
    diagnosticsIn: (files) => new Map(files.map((file) => [file, diagnose(sourceOf(file)).map(toDiagnostic)])),
    declarationsOf: (files) =>
      new Map(
        files.flatMap((file) => {
          const declarations = declarationsOf(sourceOf(file), program);
          return declarations ? [[file, declarations]] : [];
        }),
      ),
    withTexts: (texts) => openChecker(settings, overlaid(host, texts), program),
    ownFiles: () =>
      program
        .getSourceFiles()
        .map(({ fileName }) => fileName)
        .filter((file) => !file.includes("/node_modules/")),
    dispose: () => undefined,
  };
}

export function createBundledCompiler(): Compiler {
  const shared: ParsedFiles = new Map();
  return {
    open: (settings, texts) => openChecker(settings, overlaid(createHost(settings, shared), texts)),
    close: () => undefined,
  };
}
