// The build bundles this file with the shell's parser, so that those who want only the runtime install no more for it.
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

/** `undefined` if it has a syntax error. */
export function parseScript(text: string): Program | undefined {
  return parseFile(text)?.program;
}

/** The text with spaces for its comments. One that is no script stays as it is. */
export function withoutComments(text: string): string {
  const chars = text.split("");
  for (const { start, end } of parseFile(text)?.comments ?? []) chars.fill(" ", start, end);
  return chars.join("");
}

export interface Word {
  /** Without its quotes. */
  readonly value: string;
  readonly pos: number;
  readonly end: number;
}

/** A simple command's words, or the commands of a subshell, whose `cd` ends with it. */
export type Command = Word[] | { readonly subshell: Command[] };

/** Windows' shell runs scripts too. Its `if exist` only guards a command, so spaces take its place. */
const IF_EXIST = /\bif\s+(not\s+)?exist\s+("[^"]*"|\S+)/gi;

/** Each command in a shell's text, however deep, in order. `undefined` if it has a syntax error. */
export function parseCommands(given: string): Command[] | undefined {
  const text = given.replace(IF_EXIST, (guard) => " ".repeat(guard.length));
  const wordOf = ({ value, pos, end }: Word): Word => {
    const written = text.slice(pos, end);
    // No one escapes a letter, so this is a path of Windows.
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
    // Some properties are worked out as they are read, and so are not listed. This has them all.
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
