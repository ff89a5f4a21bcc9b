import fs from "node:fs";
import { decode, type Decoded } from "../text/encoding.js";

export interface Source extends Decoded {
  path: string;
}

const LARGEST_MEGABYTES = 5;
/** The name, and whatever can come between it and its arguments. The word in a sentence is not worth a parse. */
const MAY_CALL_REDUCE = /\breduce(Right)?(["'`]|\s*[(<)?!/]|\s+(as|satisfies)\b)/;
/** What may bring in a library's reducer under another name: `"lodash/reduce"`, `{ reduce: fold }`, `_.reduce`. */
const MAY_IMPORT_REDUCER = /\breduceKeys\b|[/.]reduce([Rr]ight)?\b|[{,]\s*(reduce|reduceRight|scan)\s*([,}:]|as\b)/;
/** Without the last zero byte, so that each is found in either byte order. */
const NAMES_IN_UTF16 = ["reduce", "scan"].map((name) => Buffer.from(name, "utf16le").subarray(0, -1));

function mayHaveReducer(text: string): boolean {
  return (
    MAY_CALL_REDUCE.test(text) || MAY_IMPORT_REDUCER.test(text) || (text.includes("rxjs") && /\bscan\b/.test(text))
  );
}

const scratch = Buffer.allocUnsafe(2 ** 18);

/** Good until the next call. One buffer for all but large files halves the time that it takes to read a tree. */
function borrowBytes(file: string): Buffer {
  const descriptor = fs.openSync(file, "r");
  try {
    for (let length = 0; length < scratch.length;) {
      const count = fs.readSync(descriptor, scratch, length, scratch.length - length, null);
      if (!count) return scratch.subarray(0, length);
      length += count;
    }
  } finally {
    fs.closeSync(descriptor);
  }
  return fs.readFileSync(file);
}

/** The file, if it mentions reduce. Most do not, and those are never decoded. */
export function readIfMentionsReduce(file: string): Source | undefined {
  const bytes = borrowBytes(file);
  const isWide = bytes.subarray(0, 4).some((byte) => byte === 0 || byte === 0xff);
  const hasWideName = isWide && NAMES_IN_UTF16.some((name) => bytes.includes(name));
  if (!hasWideName && !bytes.includes("reduce") && !bytes.includes("scan")) return undefined;
  const decoded = decode(bytes);
  if (hasWideName && decoded.encoding === "utf8") {
    throw new Error("it looks like UTF-16 without a byte-order mark; save it as UTF-8");
  }
  return mayHaveReducer(decoded.text) ? { path: file, ...decoded } : undefined;
}

/** Why a file is too large to examine, if it is. */
export function sizeProblemOf({ text, encoding }: Source): string | undefined {
  const size = Buffer.byteLength(text, encoding.startsWith("utf8") ? "utf8" : "utf16le");
  if (size <= LARGEST_MEGABYTES * 2 ** 20) return undefined;
  return `it is larger than the ${LARGEST_MEGABYTES} MB limit; leave it out with --ignore`;
}
