import { ts } from "#ts";

/** Compiler options as a tsconfig spells them. */
export type OptionsJson = Record<string, string | boolean | string[] | Record<string, string[]>>;

/** For files that no tsconfig covers. */
export const STANDALONE_OPTIONS: OptionsJson = {
  strict: true,
  target: "esnext",
  module: "preserve",
  moduleResolution: "bundler",
  moduleDetection: "force",
  jsx: "preserve",
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  types: ["*"],
};

/** What TypeScript 5 and earlier assume for options that TypeScript 6 defaults otherwise. */
function defaultsBeforeSix(options: ts.CompilerOptions): OptionsJson {
  const { ModuleKind, ScriptTarget } = ts;
  const isNode =
    options.module !== undefined && options.module >= ModuleKind.Node16 && options.module <= ModuleKind.NodeNext;
  const isPreserve = options.module === ModuleKind.Preserve;
  const isEs5 = options.target === undefined ? !isNode : options.target < ScriptTarget.ES2015;
  const isCommonJs = options.module === undefined ? isEs5 : options.module === ModuleKind.CommonJS;
  const impliesInterop = isNode || isPreserve;
  const isBundled = options.moduleResolution === ts.ModuleResolutionKind.Bundler;
  return {
    strict: false,
    types: ["*"],
    noUncheckedSideEffectImports: false,
    libReplacement: true,
    target: isEs5 ? "es5" : options.module === ModuleKind.NodeNext ? "esnext" : "es2022",
    module: isEs5 ? "commonjs" : "es2015",
    ...(!impliesInterop && { moduleResolution: isCommonJs ? "node10" : "classic" }),
    ...(!impliesInterop &&
      !isBundled &&
      !options.esModuleInterop && { esModuleInterop: false, allowSyntheticDefaultImports: false }),
  };
}

/** The options to add so that a newer compiler checks a project as the project's own would. */
export function missingDefaults(options: ts.CompilerOptions, major: number): OptionsJson {
  const defaults = major < 6 ? defaultsBeforeSix(options) : {};
  return Object.fromEntries(Object.entries(defaults).filter(([name]) => options[name] === undefined));
}
