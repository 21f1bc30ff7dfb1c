/**
 * Writes in JavaScript the TypeScript that is more than types: enums, namespaces and parameter
 * properties.
 *
 * @module
 */
import { OURS } from "../code.ts";
import { type Edits, literal, property } from "./edits.ts";
import {
  type ast,
  enclosing,
  inner,
  isFunction,
  isType,
  type Node,
  parentOf,
  type Tree,
  wordOf,
} from "./tree.ts";
import { namesDeclaredBy, namesIn, type Variables } from "./variables.ts";

const VALUE = `${OURS}Value`;

/** What the code in a namespace calls its object, whose own name may be hidden there. */
function objectOf(block: Node): string {
  return `${OURS}Namespace${block.start}`;
}

/** The object of the namespace that exports this declaration, if one does. */
function exporterOf(node: Node): string | undefined {
  const statement = parentOf(node), block = parentOf(statement);
  const isExported = statement.type === "ExportNamedDeclaration" && block.type === "TSModuleBlock";
  return isExported ? objectOf(block) : undefined;
}

/** Declares the object of an enum or a namespace, unless it adds to an earlier one. */
function objectDeclaration(node: Node, variables: Variables): string {
  const [id] = namesDeclaredBy(node);
  const earlier = variables.of.get(id)!.declarations.find(({ owner }) =>
    !owner.type.startsWith("Import")
  );
  if (earlier!.id !== id) return "";
  const exporter = exporterOf(node);
  return `const ${id.name} = ${exporter ? `${exporter}.${id.name} ??= ` : ""}{}; `;
}

function lowerEnum(node: ast.TSEnumDeclaration, variables: Variables, edits: Edits): void {
  const { members } = node.body, object = node.id.name;
  const start = `${objectDeclaration(node, variables)}{ let ${VALUE} = -1;`;
  edits.replace(node.start!, members[0]?.start ?? node.end! - 1, start);
  members.forEach((member, index) => {
    const name = wordOf(member.id)!, { initializer } = member;
    const store = `${VALUE} = ${property(object, name)} = ${initializer ? "" : `${VALUE} + 1`}`;
    edits.replace(member.start!, initializer?.start ?? member.end!, store);
    edits.replace(
      member.end!,
      members[index + 1]?.start ?? node.end! - 1,
    );
    edits.after(
      member,
      `; if (typeof ${VALUE} !== "string") ${object}[${VALUE}] = ${literal(name)};`,
    );
  });
}

function lowerNamespace(node: ast.TSModuleDeclaration, variables: Variables, edits: Edits): void {
  const names = edits.text.slice(node.id.start!, node.id.end!).split(".").map((one) => one.trim());
  // In `namespace A.B.C`, the code can name all three.
  const objects = [names[0]];
  for (const name of names.slice(1)) objects.push(`(${objects.at(-1)}.${name} ??= {})`);
  const parameters = [objectOf(node.body!), ...names.slice(1)];
  const start = `${objectDeclaration(node, variables)}(function (${parameters}) { {`;
  edits.replace(node.start!, node.body!.start! + 1, start);
  edits.after(node, `})(${[objects.at(-1), ...objects.slice(1)]});`);
}

function lowerNamespaceExport(declaration: Node, object: string, edits: Edits): void {
  const statement = parentOf(declaration);
  const copies = (names: ast.Identifier[]): string =>
    names.map(({ name }) => `${object}.${name} = ${name}`).join(", ");
  edits.replace(statement.start!, declaration.start!);
  if (declaration.type !== "VariableDeclaration") {
    return edits.after(statement, `${copies(namesDeclaredBy(declaration))};`);
  }
  // An empty pattern declares nothing, and lets the next declarator see the property.
  for (const one of declaration.declarations) {
    if (one.init) edits.after(one, `, {} = [${copies(namesIn(one.id))}]`);
  }
}

/** Has the uses of what lives in an enum's or a namespace's object go there. */
function redirectMembers(variables: Variables, edits: Edits): void {
  for (const { name, scope, declarations: [{ owner }], uses } of variables.all) {
    const object = owner.type === "TSEnumMember"
      ? (parentOf(scope) as ast.TSEnumDeclaration).id.name
      : owner.type === "VariableDeclaration" && exporterOf(owner)
      ? objectOf(scope)
      : undefined;
    if (object) uses.forEach((use) => edits.redirect(use, property(object, name)));
  }
}

type Field = ast.ClassProperty | ast.ClassPrivateProperty;

/**
 * Parameter properties are set before fields are, where JavaScript would set them after. If a field
 * could tell, each initialiser becomes a method, on its own line. Gives the calls of them.
 */
function deferFields(body: ast.ClassBody, tree: Tree, edits: Edits): string[] {
  const fields = body.body.filter((member): member is Field =>
    /^Class(Private)?Property$/.test(member.type) && !isType(member)
  ).filter((field) => field.value && !field.static && !("computed" in field && field.computed));
  const couldTell = ({ value }: Field): boolean =>
    !isFunction(inner(value!)) &&
    tree.nodes.some(({ type, start }) =>
      (type === "ThisExpression" || type === "Super") && start! >= value!.start! &&
      start! < value!.end!
    );
  if (!fields.some(couldTell)) return [];
  return fields.map(({ key, value }, index) => {
    const name = edits.text.slice(key.start!, key.end!), method = `#${OURS}Field${index}`;
    const target = key.type.endsWith("Literal") ? `this[${name}]` : `this.${name}`;
    const equals = edits.lastBefore(value!.start!);
    edits.replace(equals, equals + 1, `; ${method}() { ${target} =`);
    edits.after(value!, " }");
    return `this.${method}()`;
  });
}

function lowerParameterProperties(constructor: ast.ClassMethod, tree: Tree, edits: Edits): void {
  const names = constructor.params.filter(({ type }) => type === "TSParameterProperty")
    .flatMap(namesIn).map(({ name }) => name);
  if (names.length === 0) return;
  const body = parentOf(constructor) as ast.ClassBody;
  edits.insert(body.start! + 1, `${names.join("; ")};`);
  const steps = [
    ...names.map((name) => `this.${name} = ${name}`),
    ...deferFields(body, tree, edits),
  ].join(", ");
  if (!(parentOf(body) as ast.Class).superClass) {
    return edits.insert(constructor.body.start! + 1, `${steps};`);
  }
  for (const node of tree.nodes) {
    if (node.type !== "CallExpression" || node.callee.type !== "Super") continue;
    if (enclosing(node, ({ type }) => type === "ClassMethod") !== constructor) continue;
    edits.before(node, "(");
    edits.after(node, `, ${steps}, this)`);
  }
}

export function lower(tree: Tree, variables: Variables, edits: Edits): void {
  for (const node of tree.nodes) {
    if (node.type === "TSEnumDeclaration") lowerEnum(node, variables, edits);
    else if (node.type === "TSModuleDeclaration") lowerNamespace(node, variables, edits);
    else if (node.type === "ClassMethod") lowerParameterProperties(node, tree, edits);
    const exporter = exporterOf(node);
    if (exporter) lowerNamespaceExport(node, exporter, edits);
  }
  redirectMembers(variables, edits);
}
