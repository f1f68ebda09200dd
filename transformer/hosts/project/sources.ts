import { existsSync } from "node:fs";
import { nearestConfig } from "./configs.js";

/** Whether a file that a bundler brings is one to lower. */
export function isSource(fileName: string, text: string): boolean {
  if (/[\\/]node_modules[\\/]/.test(fileName) || !existsSync(fileName)) return false;
  if (/\.[cm]?tsx?$/.test(fileName)) return true;
  if (!/\.[cm]?jsx?$/.test(fileName)) return false;
  // Most JavaScript is not ours, and some of it is what we emitted.
  const hasLiteral = /\bimport\s*\{[^}]*\bcollection\b[^}]*\}\s*from\s*["']keyed-by["']/.test(text);
  const mayBeOurs = hasLiteral || /\bcollection\s*\(|^\s*(export\s+)?@\w/m.test(text);
  return (
    mayBeOurs && !text.includes("keyed-by/derive") && (hasLiteral || nearestConfig(fileName) !== undefined)
  );
}
