import { createInterface } from "node:readline";
import type { Project } from "../support/project";

/** An editor's end of tsserver's protocol. */
export class Editor {
  private readonly server;
  private readonly waiting = new Map<number, (response: any) => void>();
  private readonly texts = new Map<string, string>();

  constructor(private readonly project: Project) {
    this.server = project.spawn(
      project.installed("typescript/lib/tsserver.js"),
      "--disableAutomaticTypingAcquisition",
    );
    createInterface(this.server.stdout).on("line", (line) => {
      const message = line.startsWith("{") && JSON.parse(line);
      if (message.type === "response") this.waiting.get(message.request_seq)!(message);
    });
  }

  async ask(command: string, args: object) {
    const seq = this.waiting.size;
    this.server.stdin.write(`${JSON.stringify({ type: "request", seq, command, arguments: args })}\n`);
    const response = await new Promise<any>((resolve) => this.waiting.set(seq, resolve));
    if (!response.success) throw new Error(response.message);
    return response.body;
  }

  open(name: string) {
    this.texts.set(name, this.project.read(name));
    return this.ask("updateOpen", {
      openFiles: [{ file: this.project.path(name), fileContent: this.texts.get(name) }],
    });
  }

  /** An edit that is not saved. */
  type(name: string, from: string, to: string) {
    const textChanges = [{ start: this.at(name, from), end: this.at(name, from, from.length), newText: to }];
    this.texts.set(name, this.texts.get(name)!.replace(from, to));
    return this.ask("updateOpen", { changedFiles: [{ fileName: this.project.path(name), textChanges }] });
  }

  /** The place `skip` characters into the first `text` of a file. */
  at(name: string, text: string, skip = 0) {
    const whole = this.texts.get(name) ?? this.project.read(name);
    expect(whole).toContain(text);
    const lines = whole.slice(0, whole.indexOf(text) + skip).split("\n");
    return { file: this.project.path(name), line: lines.length, offset: lines.at(-1)!.length + 1 };
  }

  /** The text of a span within one line. */
  textOf(file: string, { start, end }) {
    const name = file.slice(this.project.folder.length + 1);
    const lines = (this.texts.get(name) ?? this.project.read(name)).split("\n");
    return lines[start.line - 1].slice(start.offset - 1, end.offset - 1);
  }

  async errors(name: string) {
    const found = await this.ask("semanticDiagnosticsSync", { file: this.project.path(name) });
    return found.map(({ start, end, code, text }) => ({
      line: start.line,
      column: start.offset,
      length: end.offset - start.offset,
      code,
      message: text,
    }));
  }

  close() {
    this.server.kill();
  }
}
