import { existsSync } from "node:fs";
import { mistakes } from "../../compilers/toolchain.js";
import { nearestConfig } from "./configs.js";

/** Whether a file that a bundler brings is one to lower. It throws for one that needs that and cannot have it. */
export function isSource(fileName: string, text: string): boolean {
  if (/[\\/]node_modules[\\/]/.test(fileName) || !existsSync(fileName)) return false;
  if (/\.[cm]?tsx?$/.test(fileName)) return true;
  // Most JavaScript is not ours, and some of it is what we emitted.
  const hasLiteral = /\bimport\s*\{[^}]*\bcollection\b[^}]*\}\s*from\s*["']keyed-by["']/.test(text);
  if (/\.[cm]?jsx?$/.test(fileName)) {
    const mayBeOurs = hasLiteral || /\bcollection\s*\(|^\s*(export\s+)?@\w/m.test(text);
    return (
      mayBeOurs && !text.includes("keyed-by/derive") && (hasLiteral || nearestConfig(fileName) !== undefined)
    );
  }
  if (!hasLiteral && !/\bcollection!\s*[(<]/.test(text)) return false;
  throw mistakes(
    `${fileName}: collection!() needs types, and the compiler cannot read this kind of file. ` +
      "Move it to a .ts file, or use hashSet, btreeSet, hashMap or btreeMap.",
  );
}
