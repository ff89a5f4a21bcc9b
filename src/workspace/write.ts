import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import { causeOf, codeOf, type Failure } from "../errors.js";
import { encode } from "../text/encoding.js";
import { holdingSignals } from "./signals.js";
import type { Source } from "./source-files.js";

/** What Windows says of a rename while a virus scanner or an indexer has the file open. */
const BUSY_CODES = ["EPERM", "EACCES", "EBUSY"];
const RETRY_MILLISECONDS = [10, 30, 100, 300, 600];

interface Rewritten {
  source: Source;
  text: string;
}

export const isChanged = ({ source, text }: Rewritten): boolean => text !== source.text;

export function isOnDisk(source: Source): boolean {
  return fs.existsSync(source.path) && fs.readFileSync(source.path).equals(encode(source));
}

/** Only root may give a file away, but anyone may give it to a group of their own. What is refused stays the writer's. */
function keepOwner(file: string, uid: number, gid: number): void {
  const UNCHANGED = -1;
  for (const [owner, group] of [
    [UNCHANGED, gid],
    [uid, UNCHANGED],
  ] as const) {
    try {
      fs.chownSync(file, owner, group);
    } catch {
      continue;
    }
  }
}

async function whenFree(action: () => void): Promise<void> {
  for (const pause of RETRY_MILLISECONDS) {
    try {
      return action();
    } catch (error) {
      if (!BUSY_CODES.includes(codeOf(error) ?? "")) throw error;
      await setTimeout(pause);
    }
  }
  action();
}

/**
 * Writes the new text beside the file, to be swapped in with one rename, so the file is whole at every moment.
 * Not write-file-atomic: it ignores a short write, and so would truncate a file on a full disk.
 */
function draftOf(source: Source, text: string): { swapIn: () => void; discard: () => void } {
  const target = fs.realpathSync(source.path);
  fs.accessSync(target, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(target);
  const draft = path.join(path.dirname(target), `.reduce-codemod-${randomBytes(6).toString("hex")}.tmp`);
  const discard = (): void => fs.rmSync(draft, { force: true });
  try {
    fs.writeFileSync(draft, encode({ ...source, text }), { flag: "wx", mode, flush: true });
    keepOwner(draft, uid, gid);
    fs.chmodSync(draft, mode);
  } catch (error) {
    discard();
    throw error;
  }
  const swapIn = (): void => {
    if (!isOnDisk(source)) throw new Error("it changed since it was read; run again");
    fs.renameSync(draft, target);
  };
  return { swapIn, discard };
}

export async function replaceText(source: Source, text: string): Promise<void> {
  const { swapIn, discard } = draftOf(source, text);
  await whenFree(swapIn).finally(discard);
}

/** For a process that is exiting, and cannot wait for a busy file. */
export function replaceTextNow(source: Source, text: string): void {
  const { swapIn, discard } = draftOf(source, text);
  try {
    swapIn();
  } finally {
    discard();
  }
}

/** Writes one file at a time. A signal takes effect between two files, so no draft is left behind. */
export function writeAll(changes: readonly Rewritten[]): Promise<Failure[]> {
  return holdingSignals(async (stop) => {
    const errors: Failure[] = [];
    for (const { source, text } of changes) {
      try {
        if (stop.aborted) throw new Error("the run was stopped");
        await replaceText(source, text);
      } catch (error) {
        errors.push({ path: source.path, message: `not written: ${causeOf(error)}` });
      }
      await setImmediate();
    }
    return errors;
  });
}
