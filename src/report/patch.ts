import type { Result } from "../result.js";
import { encodeUtf8 } from "../text/encoding.js";

/** Bytes, since a file's own need not be valid UTF-8. */
export function patch({ files }: Result): Buffer {
  return encodeUtf8(files.map(({ diff = "", byteDiff }) => byteDiff ?? diff).join(""));
}
