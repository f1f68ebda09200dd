// Text files as editors save them.
import { readFileSync } from "node:fs";

export type Encoding = "utf8" | "latin1" | "utf16le" | "utf16be";

/** The text with any byte-order mark, and the encoding in which `encode` gives the same bytes back. */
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

/** A source file as the compiler reads it. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  return (bytes[0] >= 0xfe ? decode(bytes).text : bytes.toString()).replace(/^\uFEFF/, "");
}

/** Latin-1 stands for any legacy code page, as it gives every byte back. */
function encodingOf(bytes: Buffer): Encoding {
  const mark = bytes.length % 2 === 0 ? bytes.toString("hex", 0, 2) : "";
  if (mark === "fffe") return "utf16le";
  if (mark === "feff") return "utf16be";
  return Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
}
