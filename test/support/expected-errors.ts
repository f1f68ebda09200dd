/**
 * The errors that a fixture expects, as tsc prints them. Each is a comment under its line, whose carets mark
 * the offending text.
 */
export function expectedErrors(name: string, text: string) {
  let line = 0;
  return text.split("\n").flatMap((source, index) => {
    const [, lead, carets, code, message] = /^( *\/\/ *)(\^+) (\d+) (.*)/.exec(source) ?? [];
    if (!carets) {
      line = index + 1;
      return [];
    }
    const column = lead.length + 1;
    const printed = `${name}(${line},${column}): error TS${code}: ${message}`;
    return { line, column, length: carets.length, code: +code, message, printed };
  });
}
