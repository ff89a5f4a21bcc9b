import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Native from "typescript/sync";
import { API } from "./native-client.js";
import { watchOver, type Watchdog } from "./watchdog.js";

export interface NativeProcess extends Pick<Watchdog, "killAfter"> {
  api: Native.API;
  close(): void;
}

/** The binary comes from its platform's package, which unlike `typescript` puts nothing on a project's path. */
function binaryPath(): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const folder = path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  const binary = path.toNamespacedPath(path.join(folder, "lib", process.platform === "win32" ? "tsc.exe" : "tsc"));
  // A failed spawn would be reported as an event, on a process that the client does not listen to.
  fs.accessSync(binary, fs.constants.X_OK);
  return binary;
}

/** The client keeps this private. It is bundled at one exact version, so the shape cannot change after a build. */
function childOf(api: Native.API): ChildProcess {
  return (api as unknown as { client: { channel: { child: ChildProcess } } }).client.channel.child;
}

/** Throws if the binary, an optional dependency, is not installed. */
export function startNativeProcess(): NativeProcess {
  const api = new API({ tsserverPath: binaryPath() });
  const child = childOf(api);
  const watchdog = watchOver(child.pid!);
  return {
    api,
    killAfter: (milliseconds) => watchdog.killAfter(milliseconds),
    close() {
      try {
        api.close();
      } catch {
        // The process is gone already.
      }
      child.kill("SIGKILL");
      watchdog.dismiss();
    },
  };
}
