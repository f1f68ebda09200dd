import { createHash } from "node:crypto";

/** A short name for a text or for JSON data, which is the same only if that is. It is fit for a file's name. */
export function digest(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}
