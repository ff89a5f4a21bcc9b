import { ts } from "#ts";
import type { ProjectSettings } from "./interface.js";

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
