import { Project, ts } from "ts-morph";
import { remember } from "../../src/collections.js";
import { show } from "./runtime.js";
import { COMPILER_OPTIONS } from "./workspace.js";

const emitted = new Map();

export function emit(source, extension = ".ts") {
  return remember(emitted, extension + source, () => transpile(source, extension));
}

function transpile(source, extension) {
  return ts.transpileModule(source, {
    fileName: `module${extension}`,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      jsx: ts.JsxEmit.React,
      removeComments: true,
    },
  }).outputText;
}

export function load(source) {
  const exports = {};
  // oxlint-disable-next-line no-implied-eval -- running the fixture is the point
  new Function("exports", emit(source))(exports);
  return exports;
}

/** Runs a fixture's `run`, and watches whether any step changes or replaces its accumulator. */
export async function execute(source) {
  const { run } = load(source);
  const seen = { mutates: false, copies: false };
  const natives = ["reduce", "reduceRight"].map((name) => [name, Array.prototype[name]]);
  for (const [name, native] of natives) {
    Array.prototype[name] = function (step, ...seed) {
      const watched = (acc, ...rest) => {
        if (typeof acc !== "object" || acc instanceof Promise) return step(acc, ...rest);
        const before = show(acc);
        const next = step(acc, ...rest);
        seen.mutates ||= show(acc) !== before;
        seen.copies ||= next !== acc;
        return next;
      };
      return native.call(this, watched, ...seed);
    };
  }
  let result;
  try {
    result = run();
  } finally {
    for (const [name, native] of natives) Array.prototype[name] = native;
  }
  return { ...seen, result: show(await result) };
}

/** A compiler of the tests' own, so that the tool does not mark its own work. Each call parses the standard library anew. */
export function compile(sources, compilerOptions = {}) {
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...COMPILER_OPTIONS, allowJs: true, ...compilerOptions },
    "/",
  );
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions: options });
  for (const [name, text] of Object.entries(sources)) project.createSourceFile(name, text);
  const program = project.getProgram();
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
  return {
    checker: project.getTypeChecker().compilerObject,
    treeOf: (name) => project.getSourceFileOrThrow(name).compilerNode,
    factsOf(name) {
      const file = project.getSourceFileOrThrow(name);
      const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
      const resultType = file.getFunction("run")?.getReturnType().getText(undefined, flags);
      return {
        errors: diagnostics.map((error) => error.getCode()),
        resultType: resultType?.replace(/import\(.*?\)\./g, ""),
      };
    },
  };
}
