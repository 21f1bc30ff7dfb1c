/**
 * Turns a module's imports and exports into calls of its {@link OURS} object, and lists them so that
 * a misspelt name is found before anything runs.
 *
 * @module
 */
import { DIRECT_EVAL, DIRECT_EVAL_CALLBACK, OURS } from "../code.ts";
import { whyWithheld } from "../withheld.ts";
import { type Edits, literal, property } from "./edits.ts";
import type { Import, Linkage, Span } from "./transpiled.ts";
import {
  type ast,
  fieldOf,
  isCalled,
  isType,
  isWritten,
  type Node,
  outer,
  parentOf,
  type Tree,
  wordOf,
} from "./tree.ts";
import { isImported, namesDeclaredBy, type Variable, type Variables } from "./variables.ts";

const EXPORTS = `${OURS}.exports`;

function spanOf(node: Node, text: string): Span {
  return { start: node.start!, text: text.slice(node.start!, node.end!) };
}

function importedName(specifier: ast.ImportDeclaration["specifiers"][number]): string | undefined {
  if (specifier.type === "ImportSpecifier") return wordOf(specifier.imported);
  return specifier.type === "ImportDefaultSpecifier" ? "default" : undefined;
}

/** The names that a statement exports, of values and of types. */
function namesExportedBy(statement: Node): string[] {
  if (statement.type === "ExportDefaultDeclaration") return ["default"];
  if (statement.type !== "ExportNamedDeclaration") return [];
  const { declaration, specifiers } = statement;
  const names = declaration ? namesDeclaredBy(declaration) : specifiers.map((one) => one.exported);
  return names.map((name) => wordOf(name)!);
}

/** Whether the code would fail here if the variable were undefined. */
function needsValue(use: Node): boolean {
  const user = parentOf(outer(use)), field = fieldOf(outer(use))!;
  if (user.type === "BinaryExpression") return user.operator === "instanceof" && field === "right";
  return /^(object|callee|superClass)$/.test(field) && !user.type.startsWith("Optional");
}

class Linker {
  readonly imports: Import[] = [];
  /** Each export of a value, with the code that reads it if it can change. */
  readonly #exported = new Map<string, string | undefined>();
  /** The code that reads each imported variable. */
  readonly #sources = new Map<Variable, string>();
  /** Functions are exported before anything runs, since modules may import each other. */
  readonly #hoisted: string[] = [];
  /** The first statement that must wait for all imports. */
  readonly #first: Node | undefined;

  constructor(readonly tree: Tree, readonly variables: Variables, readonly edits: Edits) {
    this.#first = tree.program.body.find((one) => !isType(one) && !("source" in one && one.source));
  }

  /** Gives the code that must run first. */
  link(): string {
    const { body } = this.tree.program;
    for (const statement of body) {
      if ("source" in statement && statement.source) {
        this.#linkImport(statement as ast.ImportDeclaration);
      }
    }
    for (const statement of body.filter((one) => !isType(one))) {
      if (statement.type === "ExportDefaultDeclaration") this.#exportDefault(statement);
      else if (statement.type === "ExportNamedDeclaration" && !statement.source) {
        this.#exportNamed(statement);
      }
    }
    for (const node of this.tree.nodes) this.#linkExpression(node);
    for (const use of this.variables.globals) {
      if (!whyWithheld(use.name) || !needsValue(use)) continue;
      this.edits.remove(use, `(${use.name} ?? ${OURS}.refuse("${use.name}"))`);
    }
    const shape = [...this.#exported.keys()].sort().map((name) => {
      const reader = this.#exported.get(name);
      return `[${literal(name)}${reader ? `, () => ${reader}` : ""}]`;
    });
    return `${OURS}.declare([${shape}]);${this.#hoisted.join("")}`;
  }

  #list(source: ast.StringLiteral, isLoaded: boolean): Import {
    const from = spanOf(source, this.tree.text);
    const entry = { specifier: source.value, from, isLoaded, names: [], passesAllOn: false };
    this.imports.push(entry);
    return entry;
  }

  #linkImport(
    statement: ast.ImportDeclaration | ast.ExportNamedDeclaration | ast.ExportAllDeclaration,
  ): void {
    const { text, isTypeScript } = this.tree, source = statement.source!;
    const object = `${OURS}${this.imports.length}`;
    const entry = this.#list(source, false);
    for (const one of "specifiers" in statement ? statement.specifiers : []) {
      let needed = !isType(statement) && !isType(one);
      let name: string | undefined, place: Node = one;
      if ("exported" in one) {
        if (one.type === "ExportSpecifier") name = wordOf(place = one.local);
        if (needed) {
          this.#exported.set(wordOf(one.exported)!, name ? property(object, name) : object);
        }
      } else {
        name = importedName(one);
        if (one.type === "ImportSpecifier") place = one.imported;
        needed &&= this.#redirect(one.local, name === undefined ? object : property(object, name));
      }
      if (name !== undefined) entry.names.push({ ...spanOf(place, text), name, needed });
      entry.isLoaded ||= needed;
    }
    entry.passesAllOn = statement.type === "ExportAllDeclaration";
    if (isType(statement)) return;
    // As in Deno, TypeScript drops an import of which nothing is used.
    const isBare = /^import\s*$/.test(text.slice(statement.start!, source.start!));
    entry.isLoaded ||= isBare || entry.passesAllOn || (!isTypeScript && source.value[0] === ".");
    let code = entry.isLoaded ? `const ${object} = ${OURS}.require(${literal(source.value)});` : "";
    if (entry.passesAllOn) code += `${OURS}.passOn(${object});`;
    const isLate = this.#first && this.#first.start! < statement.start!;
    if (isLate) this.edits.insert(this.#first.start!, code);
    this.edits.remove(statement, isLate ? "" : code);
  }

  /** Says whether the code uses what was imported. */
  #redirect(local: ast.Identifier, source: string): boolean {
    const variable = this.variables.of.get(local)!;
    if (!isImported(variable)) return false;
    this.#sources.set(variable, source);
    for (const use of variable.uses) {
      if (parentOf(use).type !== "ExportSpecifier") this.edits.redirect(use, source);
    }
    return variable.uses.length > 0;
  }

  #export(name: string, variable: Variable): void {
    const owner = variable.declarations.findLast(({ owner }) => !owner.type.startsWith("Import"))
      ?.owner;
    const canChange = !owner || variable.uses.some(isWritten) ||
      (owner.type === "VariableDeclaration" && owner.kind === "var");
    // A plain property is quicker to read than a getter.
    this.#exported.set(name, canChange ? this.#sources.get(variable) ?? variable.name : undefined);
    if (canChange) return;
    const store = `${property(EXPORTS, name)} = ${variable.name};`;
    if (variable.declarations[0].owner.type === "FunctionDeclaration") this.#hoisted.push(store);
    else this.edits.after(parentOf(owner) === this.tree.program ? owner : parentOf(owner), store);
  }

  #exportNamed(statement: ast.ExportNamedDeclaration): void {
    const { declaration } = statement;
    this.edits.replace(statement.start!, declaration?.start ?? statement.end!);
    const pairs = declaration
      ? namesDeclaredBy(declaration).map((id) => ({ local: id, exported: id }))
      : statement.specifiers as ast.ExportSpecifier[];
    for (const { local, exported } of pairs) {
      // A type has no variable.
      const variable = this.variables.of.get(local);
      if (variable) this.#export(wordOf(exported)!, variable);
    }
  }

  #exportDefault(statement: ast.ExportDefaultDeclaration): void {
    const { declaration } = statement;
    const [id] = namesDeclaredBy(declaration);
    const namesType = declaration.type === "Identifier" && !this.variables.of.has(declaration) &&
      this.tree.types.flatMap(namesDeclaredBy).some(({ name }) => name === declaration.name);
    if (namesType) return this.edits.remove(statement);
    // The object gives an anonymous function its name.
    this.edits.replace(
      statement.start!,
      declaration.start!,
      id ? "" : `${EXPORTS}.default = { default: `,
    );
    if (id) return this.#export("default", this.variables.of.get(id)!);
    this.#exported.set("default", undefined);
    this.edits.after(declaration, " }.default;");
  }

  #linkAlias(node: ast.TSImportEqualsDeclaration): void {
    const target = node.moduleReference;
    const isUsed = this.variables.of.get(node.id)!.uses.length > 0 ||
      parentOf(node).type === "ExportNamedDeclaration";
    // It may name a type, and so nothing that exists.
    this.edits.replace(node.start!, target.start!, isUsed ? `const ${node.id.name} = ` : "() => ");
    if (target.type === "TSExternalModuleReference") {
      this.#list(target.expression, isUsed);
      this.edits.remove(target, `${OURS}.require(${literal(target.expression.value)})`);
    }
    this.edits.after(target, ";");
  }

  #linkExpression(node: Node): void {
    if (node.type === "TSImportEqualsDeclaration") this.#linkAlias(node);
    else if (node.type === "MetaProperty" && node.meta.name === "import") {
      this.edits.remove(node, `${OURS}.meta`);
    } else if (node.type === "ImportExpression") {
      if (node.source.type === "StringLiteral") this.#list(node.source, true);
      this.edits.replace(node.start!, node.start! + "import".length, `${OURS}.wait`);
    } else if (node.type === "Identifier" && node.name === "eval" && isCalled(node)) {
      const call = parentOf(outer(node));
      if (call.type !== "CallExpression" || call.arguments.length === 0) return;
      this.edits.remove(node, DIRECT_EVAL);
      this.edits.insert(call.arguments[0].start!, `${DIRECT_EVAL_CALLBACK}, `);
    }
  }
}

export function link(tree: Tree, variables: Variables, edits: Edits): Linkage & { start: string } {
  const linker = new Linker(tree, variables, edits);
  const start = linker.link();
  const fillsExports = variables.globals.some(({ name }) => name === "exports");
  const exports = fillsExports ? undefined : tree.program.body.flatMap(namesExportedBy);
  return { start, imports: linker.imports, exports: exports && [...new Set(exports)] };
}
