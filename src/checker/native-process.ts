import { createRequire } from "node:module";
import path from "node:path";
import type * as Native from "typescript/sync";

/** The binary comes from its platform's package, which unlike `typescript` puts nothing on a project's path. */
function binaryPath(): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const folder = path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  return path.toNamespacedPath(path.join(folder, "lib", process.platform === "win32" ? "tsc.exe" : "tsc"));
}

/** Throws if the binary, an optional dependency, is not installed. */
export async function startNativeProcess(): Promise<Native.API> {
  const tsserverPath = binaryPath();
  const { API } = await import("./native-client.js");
  return new API({ tsserverPath });
}
