/*
 * Loading ts-morph's compiler and reading the configs leaves a core idle. Meanwhile, the native compiler reads the
 * project that will probably come first. That only fills its cache: every check runs under a config of our own.
 */
import type { Socket } from "node:net";
import path from "node:path";
import type * as Native from "typescript/sync";
import { nearestHolding } from "../file-paths.js";
import { channelOf, startNativeProcess, type NativeProcess } from "./native-process.js";

export interface HeadStart extends NativeProcess {
  configPath: string;
  /** Waits for the project to be read. It must come before any other use of `api`. */
  finish(): Native.Snapshot;
}

const REQUEST = 1;

/** The client can only send and wait. So the request goes out now, and its own sending of it is skipped later. */
function openAhead(api: Native.API, configPath: string): () => Native.Snapshot {
  const params = { openProjects: [configPath] };
  const channel = channelOf(api);
  // The client reads the descriptor itself. Node's stream over it, though paused, would take the replies meanwhile.
  const stream = channel.child.stdout as (Socket & { _handle: { readStop(): void } }) | null;
  stream?._handle.readStop();
  const send = channel.writeTuple.bind(channel);
  const requests = { initialize: null, createSnapshot: params };
  for (const [method, payload] of Object.entries(requests)) send(REQUEST, Buffer.from(method), JSON.stringify(payload));
  return () => {
    if (stream?.bytesRead) throw new Error("its reply was lost");
    channel.writeTuple = () => undefined;
    try {
      return api.createSnapshot(params);
    } finally {
      channel.writeTuple = send;
    }
  };
}

/** Nothing, if there is no config to guess at or the compiler does not start. `Compilers` then says why. */
export function startAhead(firstSource: string, forcedConfig: string | undefined): HeadStart | undefined {
  const folder = nearestHolding(path.dirname(firstSource), "tsconfig.json");
  const configPath = forcedConfig ?? (folder && path.posix.join(folder, "tsconfig.json"));
  if (!configPath) return undefined;
  let started: NativeProcess | undefined;
  try {
    started = startNativeProcess();
    return { ...started, configPath, finish: openAhead(started.api, configPath) };
  } catch {
    started?.close();
    return undefined;
  }
}
