// The build bundles this file with the parsers, so that those who want only the runtime install no more for them.
import { parse } from "@babel/parser";
import type { Program } from "@babel/types";
import { parse as parseBash } from "unbash";

/** `undefined` if it has a syntax error. */
export function parseScript(text: string): Program | undefined {
  try {
    return parse(text, {
      sourceType: "unambiguous",
      plugins: ["typescript"],
      createParenthesizedExpressions: true,
    }).program;
  } catch {
    return undefined;
  }
}

export interface Word {
  /** Without its quotes. */
  readonly value: string;
  readonly pos: number;
  readonly end: number;
}

/** The words of each simple command in a shell's text, however deep, in order. `undefined` if it has a syntax error. */
export function parseCommands(text: string): Word[][] | undefined {
  const script = parseBash(text);
  const commands: Word[][] = [];
  const visit = (node: unknown): void => {
    if (typeof node !== "object" || node === null) return;
    const { type, name, args, parts } = node as { type?: string; name?: Word; args: Word[]; parts?: unknown };
    if (type === "Command" && name) {
      commands.push(
        [name, ...args].map(({ value, pos, end }) => ({
          pos,
          end,
          value: typeof value === "string" ? value : text.slice(pos, end),
        })),
      );
    }
    // Some properties are worked out as they are read, and so are not listed. This has them all.
    const whole = (node as { toJSON?(): object }).toJSON?.() ?? { ...node, parts };
    for (const [key, child] of Object.entries(whole)) if (key !== "args" && key !== "redirects") visit(child);
  };
  visit(script);
  return script.errors?.length ? undefined : commands;
}
