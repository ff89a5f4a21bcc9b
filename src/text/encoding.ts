import { isUtf8 } from "node:buffer";

export type Encoding = "utf8" | "utf8-bom" | "utf16le" | "utf16be";

export interface Decoded {
  /** Without the byte-order mark, as the compiler counts offsets. */
  text: string;
  encoding: Encoding;
}

export const BOM = "\ufeff";

// A byte that is not UTF-8, such as Latin-1 é, travels as a lone surrogate. Valid text never holds one.
const STRAY_BYTE_BASE = 0xdc00;
const STRAY_BYTE = /([\udc80-\udcff])/u;

export function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString("latin1")
    .replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g, (match) => {
      const sequence = Buffer.from(match, "latin1");
      if (isUtf8(sequence)) return sequence.toString();
      return String.fromCharCode(...Array.from(sequence, (byte) => STRAY_BYTE_BASE + byte));
    });
}

export function encodeUtf8(text: string): Buffer {
  return Buffer.concat(
    text
      .split(STRAY_BYTE)
      .map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BYTE_BASE) : Buffer.from(part))),
  );
}

export function decode(bytes: Buffer): Decoded {
  const mark = bytes.toString("hex", 0, 3);
  if (mark === "efbbbf") return { text: decodeUtf8(bytes.subarray(3)), encoding: "utf8-bom" };
  if (!mark.startsWith("fffe") && !mark.startsWith("feff")) return { text: decodeUtf8(bytes), encoding: "utf8" };
  if (bytes.length % 2) throw new Error("it is marked as UTF-16 but ends in half a character");
  if (mark.startsWith("fffe")) return { text: bytes.toString("utf16le", 2), encoding: "utf16le" };
  return { text: Buffer.from(bytes).swap16().toString("utf16le", 2), encoding: "utf16be" };
}

export function encode({ text, encoding }: Decoded): Buffer {
  if (encoding === "utf8") return encodeUtf8(text);
  if (encoding === "utf8-bom") return encodeUtf8(BOM + text);
  const bytes = Buffer.from(BOM + text, "utf16le");
  return encoding === "utf16le" ? bytes : bytes.swap16();
}
