// Produces the output of a typed program on TypeScript 7.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type * as Sync from "@typescript/native/sync";
import type { NativeToolchain } from "../../compilers/native-toolchain.js";
import type { NativeProgram } from "../../compilers/native.js";
import { emitsCommonJs } from "../../emit/plan.js";
import { isDeclarationOrData } from "../../read/name-prefilter.js";
import type { TypedProject } from "../../project/program/typed-project.js";
import { originOfLowered, originOfTyped, restoreSourceMap } from "../../emit/source-maps.js";
import { addDocComments } from "./documentation.js";

type Project = TypedProject<NativeProgram>;

/**
 * Returns the files to write for `fileNames`, or for all files. Declarations come from the typed text, and so
 * does the JavaScript of a file that has nothing to lower. Any other JavaScript comes from the lowered text,
 * which is never type-checked.
 */
export function outputOf(
  toolchain: NativeToolchain,
  project: Project,
  fileNames: readonly string[] | undefined,
  ours: readonly string[],
): Map<string, string> {
  const { context, typedTexts } = project;
  const { native } = context;
  const settings = native.getCompilerOptions();
  const sources = fileNames?.filter((name) => !isDeclarationOrData(name));
  const { OnlyDts, OnlyJs } = toolchain.compiler.sync.EmitOnly;
  const files = new Map<string, string>();

  if (settings.declaration || settings.composite) {
    const { outputFiles } = sources ? native.getDeclarationEmit(sources) : native.emitToString(OnlyDts);
    for (const [name, { text, sourceFileName }] of outputFiles) {
      const typed = typedTexts.get(sourceFileName!);
      if (!typed) files.set(name, text);
      if (!typed || name.endsWith(".map")) continue;
      const mapName = `${name}.map` as Sync.RootedFilePath;
      const typedMap = outputFiles.get(mapName)?.text;
      const map = typedMap && restoreSourceMap(mapName, typedMap, () => [originOfTyped(typed)]);
      const [documented, shifted] = settings.removeComments
        ? [text, map]
        : addDocComments(toolchain, name, text, map);
      files.set(name, documented);
      if (shifted) files.set(mapName, shifted);
    }
  }
  if (settings.emitDeclarationOnly) return files;

  const all = context.program.map(ours, (name) => {
    const edits = project.lower(context.program.file(name)!, () => isCommonJs(toolchain, context, name));
    return edits ? [[name, edits] as const] : [];
  });
  const lowered = new Map(all.flat());
  const texts = new Map([...lowered].map(([name, edits]) => [name, edits.toString()]));
  const last = texts.size > 0 ? context.with(texts) : context;
  const { outputFiles } = sources ? last.native.getJavaScriptEmit(sources) : last.native.emitToString(OnlyJs);
  if (last !== context) last.release();
  for (const [name, { text, sourceFileName }] of outputFiles) {
    const edits = lowered.get(sourceFileName!);
    files.set(name, edits ? restoreSourceMap(name, text, () => [originOfLowered(edits)]) : text);
  }
  return files;
}

function isCommonJs({ compiler }: NativeToolchain, { native }: NativeProgram, fileName: string): boolean {
  return emitsCommonJs(compiler.sync.ModuleKind, native.getCompilerOptions().module, {
    fileName,
    isModule: !!native.getSourceFile(fileName)!.externalModuleIndicator,
    impliedFormat: native.getSourceFileMetadata(fileName)?.impliedNodeFormat,
  });
}

export function write(files: ReadonlyMap<string, string>, withBom: boolean = false): void {
  for (const folder of new Set([...files.keys()].map(dirname))) mkdirSync(folder, { recursive: true });
  for (const [name, text] of files)
    writeFileSync(name, withBom && !/^\uFEFF/.test(text) && !name.endsWith(".map") ? `\uFEFF${text}` : text);
}
