import { createHash } from "node:crypto";

/** Returns a short hash of a text or of JSON data. It is safe to use as a file name. */
export function digest(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}
