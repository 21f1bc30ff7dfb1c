/**
 * The names that a project's `deno.json` gives to modules. Deno lets that file hold comments, so it
 * is read as JavaScript.
 *
 * @module
 */
// deno-lint-ignore-file no-import-prefix
import { pathToFileURL } from "node:url";
import { parseExpression } from "npm:@babel/parser@8.1.9";
import type * as ast from "npm:@babel/types@8.1.8";
import { InputError, reason } from "../../support/errors.ts";
import { displayName, isFile } from "../../support/files.ts";
import { dirname, join } from "../../support/path.ts";
import { readText } from "../../support/text.ts";

function membersOf(node: ast.Node | undefined): Map<string, ast.Node> {
  const properties = node?.type === "ObjectExpression" ? node.properties : [];
  return new Map(
    properties.flatMap((one) =>
      one.type === "ObjectProperty" && one.key.type === "StringLiteral"
        ? [[one.key.value, one.value] as const]
        : []
    ),
  );
}

function importsIn(file: string): [string, string][] {
  const text = readText(file);
  try {
    // On a line of its own, since the file may be empty or end in a comment.
    const [settings] = (parseExpression(`[${text}\n]`) as ast.ArrayExpression).elements;
    return [...membersOf(membersOf(settings ?? undefined).get("imports"))].flatMap((
      [name, target],
    ) =>
      target.type === "StringLiteral"
        ? [[name, new URL(target.value, pathToFileURL(file)).href]]
        : []
    );
  } catch (error) {
    throw new InputError(`cannot read ${displayName(file)}: ${reason(error)}`);
  }
}

/** Each name and its whole address, for the project at or above the absolute `path`. */
export function projectImports(path: string): [string, string][] {
  const file = ["deno.json", "deno.jsonc"].map((name) => join(path, name)).find(isFile);
  if (file) return importsIn(file);
  return dirname(path) === path ? [] : projectImports(dirname(path));
}
