// These are quick tests on a file's text that save parsing it. Each may say yes wrongly, and then the parser
// decides.

/** The part of a text that has all of its imports. It ends with the last line that could have one. */
export function headOf(text: string): string {
  const last = [...text.matchAll(/\b(from\s*["'/]|(import|require)\s*["'(/])/g)].at(-1);
  const end = last ? text.indexOf("\n", last.index + last[0].length) : 0;
  return end < 0 ? text : text.slice(0, end);
}

/** Whether a name may be spelt with an escape, and so not show in the text. */
export function mayEscapeLetter(text: string): boolean {
  return /\\u(00[4-7]|\{)/.test(text);
}

/** Whether a module may have an export that is not a declaration. */
export function mayReexport(text: string): boolean {
  return /\bexport\b\s*(?!\s|(declare |default |abstract |async )*(class|function|interface|enum|namespace)\b|(declare )?(const|let|var|type) +[\w$]+ *[:=<])/.test(
    text,
  );
}

/** Most `@` signs are in doc comments and in the names of packages. */
export function mayHaveDecorator(text: string): boolean {
  const isCode = (line: string): boolean =>
    /(?<!["'`])@/.test(line) && !/^\s*(\/\/|\/?\*(?!.*\*\/\s*\S))/.test(line);
  return text.includes("@") && text.includes("class") && text.split(/[\r\n]/).some(isCode);
}
