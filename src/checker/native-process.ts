/* The native compiler's process. This module loads no compiler of its own, so that it can run first. */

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

/** What the client keeps private. It is bundled at one exact version, so this cannot change after a build. */
export interface Channel {
  child: ChildProcess;
  writeTuple(type: number, method: Buffer, payload: string): void;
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

export function channelOf(api: Native.API): Channel {
  return (api as unknown as { client: { channel: Channel } }).client.channel;
}

/** Throws if the binary, an optional dependency, is not installed. */
export function startNativeProcess(): NativeProcess {
  const api = new API({ tsserverPath: binaryPath() });
  const { child } = channelOf(api);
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
