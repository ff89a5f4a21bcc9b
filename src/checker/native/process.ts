/* The native compiler's process. */

import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Native from "typescript/sync";
import { API } from "./client.js";
import { watchOver, type Watchdog } from "./watchdog.js";

export interface NativeProcess extends Pick<Watchdog, "killAfter"> {
  api: Native.API;
  /** Makes a request that takes no work. False if the process had to be killed for not answering it. */
  answersWithin(milliseconds: number): Promise<boolean>;
  close(): void;
}

/** What the client keeps private. It is bundled at one exact version, so this cannot change after a build. */
interface PrivateClient {
  client: { channel: { child: ChildProcess } };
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

/** Throws if the binary, an optional dependency, is not installed. */
export function startNativeProcess(): NativeProcess {
  const api = new API({ tsserverPath: binaryPath() });
  const { child } = (api as unknown as PrivateClient).client.channel;
  const watchdog = watchOver(child.pid!);
  return {
    api,
    killAfter: (milliseconds) => watchdog.killAfter(milliseconds),
    async answersWithin(milliseconds) {
      const deadline = performance.now() + milliseconds;
      await watchdog.killAfter(Math.ceil(milliseconds));
      try {
        api.parseCommandLine([]);
        return true;
      } catch (error) {
        if (performance.now() < deadline) throw error;
        return false;
      }
    },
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
