import type ts from "typescript";
import type { Context } from "../../core/compiler.js";
import { exceptedBy } from "../../core/model.js";
import { keyedBasesOf } from "../../read/keyed-bases.js";
import { readClasses } from "../../read/classes.js";
import { readField } from "../../read/fields.js";

/** Finds where `@keyedBy` and `Keyed<…>` name a field that is declared at one of `renamed`. */
export function keyNameLocations(
  context: Context,
  renamed: readonly ts.RenameLocation[],
): ts.RenameLocation[] {
  const { ts, program } = context;
  const isRenamed = (declaration: ts.Declaration): boolean => {
    const name = ts.getNameOfDeclaration(declaration);
    const { fileName } = declaration.getSourceFile();
    const isHere = ({ start }: ts.TextSpan): boolean =>
      !!name && name.getStart() <= start && start < name.end;
    return renamed.some((location) => location.fileName === fileName && isHere(location.textSpan));
  };
  const stringsIn = (node: ts.Node): ts.Node[] =>
    ts.isStringLiteralLike(node) ? [node] : node.getChildren().flatMap(stringsIn);

  const locations: ts.RenameLocation[] = [];
  for (const keyed of program
    .fileNames()
    .flatMap((name) => readClasses(context, program.file(name)!).classes)) {
    const excepted = exceptedBy(keyed);
    const fields = [
      ...keyed.fields,
      ...excepted.map((node) =>
        readField(context, keyed.node, keyed.type, {
          node,
          name: node.text,
          path: [node.text],
          isWrapped: false,
          isImplied: false,
        }),
      ),
    ];
    const strings = [
      ...keyed.arguments,
      ...excepted,
      ...keyedBasesOf(context, keyed.type).flatMap(({ node }) => stringsIn(node)),
    ].filter(ts.isStringLiteralLike);
    for (const { name: whole, segments } of fields) {
      let offset = 1;
      for (const { name, symbols } of segments) {
        const isTouched = symbols.some((symbol) => program.declarationsOf(symbol).some(isRenamed));
        for (const string of strings.filter((each) => isTouched && each.getText().slice(1, -1) === whole)) {
          const textSpan = { start: string.getStart() + offset, length: name.length };
          locations.push({ fileName: string.getSourceFile().fileName, textSpan });
        }
        offset += name.length + 1;
      }
    }
  }
  return locations;
}
