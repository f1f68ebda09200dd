// The build bundles this file with the shell's parser, so that users of the runtime alone need not install
// that.
import type { File, Program } from "@babel/types";
import { parse as parseBash } from "unbash";
import { parse } from "../transformer/bundled/babel.js";

function parseFile(text: string): File | undefined {
  try {
    return parse(text, {
      sourceType: "unambiguous",
      plugins: ["typescript"],
      createParenthesizedExpressions: true,
    });
  } catch {
    return undefined;
  }
}

/** Returns `undefined` if the text has a syntax error. */
export function parseScript(text: string): Program | undefined {
  return parseFile(text)?.program;
}

/** Replaces comments with spaces. A text that is not a script is returned unchanged. */
export function withoutComments(text: string): string {
  const chars = text.split("");
  for (const { start, end } of parseFile(text)?.comments ?? []) chars.fill(" ", start, end);
  return chars.join("");
}

export interface Word {
  /** The word without its quotes. */
  readonly value: string;
  readonly pos: number;
  readonly end: number;
}

/** A simple command's words, or the commands of a subshell, whose `cd` ends with it. */
export type Command = Word[] | { readonly subshell: Command[] };

/** Windows' shell runs scripts too. Its `if exist` only guards a command, so it is replaced with spaces. */
const IF_EXIST = /\bif\s+(not\s+)?exist\s+("[^"]*"|\S+)/gi;

/**
 * Returns each command in a shell script, however deeply nested, in order. It returns `undefined` for a
 * syntax error.
 */
export function parseCommands(given: string): Command[] | undefined {
  const text = given.replace(IF_EXIST, (guard) => " ".repeat(guard.length));
  const wordOf = ({ value, pos, end }: Word): Word => {
    const written = text.slice(pos, end);
    // No one escapes a letter, so a backslash before one means a Windows path.
    const isPath = /^[\w.\\/@-]*\\[\w.@][\w.\\/@-]*$/.test(written);
    return {
      pos,
      end,
      value: isPath ? written.replaceAll("\\", "/") : typeof value === "string" ? value : written,
    };
  };
  const under = (node: unknown): Command[] => {
    if (typeof node !== "object" || node === null) return [];
    const { type, name, args, parts } = node as { type?: string; name?: Word; args: Word[]; parts?: unknown };
    // Some of a node's properties are lazy getters, which are not enumerable. Its `toJSON` includes them.
    const whole = (node as { toJSON?(): object }).toJSON?.() ?? { ...node, parts };
    const inner = Object.entries(whole).flatMap(([key, child]) =>
      key === "args" || key === "redirects" ? [] : under(child),
    );
    if (type === "Subshell" || type === "CommandExpansion") return [{ subshell: inner }];
    return type === "Command" && name ? [[name, ...args].map(wordOf), ...inner] : inner;
  };
  const script = parseBash(text);
  return script.errors?.length ? undefined : under(script);
}
