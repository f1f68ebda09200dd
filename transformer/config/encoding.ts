// Reads and writes text files in the encodings that editors use.
import { readFileSync } from "node:fs";

export type Encoding = "utf8" | "latin1" | "utf16le" | "utf16be";

/**
 * Returns the text with any byte-order mark, and the encoding in which `encode` gives the same bytes back.
 */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const encoding = encodingOf(bytes);
  return {
    encoding,
    text: encoding === "utf16be" ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString(encoding),
  };
}

export function encode(text: string, encoding: Encoding): Buffer {
  return encoding === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, encoding);
}

/** Reads a source file as the compiler does. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  return (bytes[0] >= 0xfe ? decode(bytes).text : bytes.toString()).replace(/^\uFEFF/, "");
}

/** Any legacy code page is read as Latin-1, which preserves every byte. */
function encodingOf(bytes: Buffer): Encoding {
  const bom = bytes.length % 2 === 0 ? bytes.toString("hex", 0, 2) : "";
  if (bom === "fffe") return "utf16le";
  if (bom === "feff") return "utf16be";
  return Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
}
