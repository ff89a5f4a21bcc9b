/* TypeScript 7 dropped options that most real projects set. These are their nearest equivalents. */

import path from "node:path";
import { ts } from "#ts";
import { absolute } from "../../file-paths.js";

const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;

/** As a tsconfig spells them. Null clears an inherited option. */
export type OptionsJson = Record<string, unknown>;

/** What lib.d.ts, the default for ES5, refers to. */
const ES5_LIBRARY = ["es5", "dom", "webworker.importscripts", "scripthost"];

/** The format matters to the checker only for the syntax that it allows: `export =`, or `import.meta`. */
const MODULE_FORMATS = new Map([
  [ModuleKind.None, "commonjs"],
  [ModuleKind.AMD, "commonjs"],
  [ModuleKind.UMD, "commonjs"],
  [ModuleKind.System, "esnext"],
]);

export const targetsEs5 = ({ target }: ts.CompilerOptions): boolean =>
  target !== undefined && target < ScriptTarget.ES2015;

export const lacksInterop = (options: ts.CompilerOptions): boolean => options.esModuleInterop === false;

export function droppedResolutionOf(options: ts.CompilerOptions): "node10" | "classic" | undefined {
  const { moduleResolution, module } = options;
  if (moduleResolution === ModuleResolutionKind.Node10) return "node10";
  const isClassicByDefault = moduleResolution === undefined && module !== undefined && MODULE_FORMATS.has(module);
  return isClassicByDefault || moduleResolution === ModuleResolutionKind.Classic ? "classic" : undefined;
}

/**
 * The compiler tries the one pattern with the longest prefix, the earliest on a tie, and `baseUrl` only if no pattern
 * matches. So does a last `*`, except that `baseUrl` leaves absolute paths alone.
 */
function pathsFor(baseUrl: string, paths: ts.MapLike<string[]> = {}): ts.MapLike<string[]> {
  const rooted = (target: string): string => (path.isAbsolute(target) ? target : absolute(baseUrl, target));
  const own = Object.fromEntries(Object.entries(paths).map(([pattern, targets]) => [pattern, targets.map(rooted)]));
  return "*" in own ? own : { ...own, "/*": own["/*"] ?? ["/*"], "*": [rooted("*")] };
}

/** The options to lay over a project's own, so that TypeScript 7 takes it. */
export function translationOf(options: ts.CompilerOptions): OptionsJson {
  const { baseUrl, module, lib, noLib, resolveJsonModule = false } = options;
  return {
    ...(baseUrl !== undefined && { baseUrl: null, paths: pathsFor(baseUrl, options.paths) }),
    ...(droppedResolutionOf(options) && {
      moduleResolution: "bundler",
      resolvePackageJsonExports: false,
      resolvePackageJsonImports: false,
      resolveJsonModule,
    }),
    ...(targetsEs5(options) && {
      target: "es2015",
      ...(module === undefined && { module: "commonjs" }),
      ...(!lib && !noLib && { lib: ES5_LIBRARY }),
    }),
    ...(module !== undefined && MODULE_FORMATS.has(module) && { module: MODULE_FORMATS.get(module) }),
    // These shape the output, or are always on now.
    outFile: null,
    downlevelIteration: null,
    esModuleInterop: null,
    allowSyntheticDefaultImports: null,
  };
}
