/**
 * Finds the declaration that each name in a syntax tree refers to.
 *
 * @module
 */
import {
  type ast,
  enclosing,
  fieldOf,
  isFunction,
  type Node,
  parentOf,
  type Tree,
  wordOf,
} from "./tree.ts";

export interface Variable {
  name: string;
  /** The node whose code can see it. */
  scope: Node;
  /** Each name that declares it, and the statement or function that does so. */
  declarations: { id: Node; owner: Node }[];
  uses: ast.Identifier[];
}

export interface Variables {
  all: Variable[];
  /** By each use and each declaration. A global has none. */
  of: Map<Node, Variable>;
  globals: ast.Identifier[];
}

const BLOCKS =
  /^(Program|BlockStatement|StaticBlock|For(In|Of)?Statement|SwitchStatement|CatchClause|ClassExpression|TSModuleBlock|TSEnumBody)$/;
/** Fields in which a name is never a variable's. */
const LABELS = /^(label|meta|imported|exported)$/;

/** The names that a pattern declares. */
export function namesIn(pattern: Node | null): ast.Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap(namesIn);
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "ObjectProperty":
      return namesIn(pattern.value);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    case "TSParameterProperty":
      return namesIn(pattern.parameter);
    case "TSQualifiedName":
      return namesIn(pattern.left);
    default:
      return [];
  }
}

/** The names that a statement declares. */
export function namesDeclaredBy(node: Node): ast.Identifier[] {
  if (node.type === "VariableDeclaration") {
    return node.declarations.flatMap(({ id }) => namesIn(id));
  }
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local);
  return /Declaration$|^TSDeclareFunction$/.test(node.type) && "id" in node
    ? namesIn(node.id ?? null)
    : [];
}

function scopeAround(node: Node): Node {
  const parent = parentOf(node);
  const isScope = BLOCKS.test(parent.type) || isFunction(parent);
  const isOutside = fieldOf(node) === "key" || fieldOf(node) === "discriminant";
  return isScope && !isOutside ? parent : scopeAround(parent);
}

/** Where `var` puts its variables. */
function isBody(node: Node): boolean {
  return /^(Program|StaticBlock|TSModuleBlock)$/.test(node.type) ||
    (node.type === "BlockStatement" && isFunction(parentOf(node)));
}

function isUse(node: ast.Identifier): boolean {
  const parent = parentOf(node), field = fieldOf(node)!;
  if (field === "key" || field === "property") return "computed" in parent && !!parent.computed;
  if (parent.type === "ExportSpecifier") {
    return field === "local" && !(parentOf(parent) as ast.ExportNamedDeclaration).source;
  }
  return !LABELS.test(field) && field !== "id" && parent.type !== "ImportSpecifier" &&
    !(parent.type === "TSQualifiedName" && field === "right");
}

export function variablesOf(tree: Tree): Variables {
  const scopes = new Map<Node, Map<string, Variable>>();
  const found: Variables = { all: [], of: new Map(), globals: [] };
  const add = (scope: Node, id: Node, owner: Node): Variable => {
    if (!scopes.has(scope)) scopes.set(scope, new Map());
    const [name, named] = [wordOf(id)!, scopes.get(scope)!];
    if (!named.has(name)) {
      named.set(name, { name, scope, declarations: [], uses: [] });
      found.all.push(named.get(name)!);
    }
    named.get(name)!.declarations.push({ id, owner });
    return named.get(name)!;
  };
  const declare = (scope: Node, ids: Node[], owner: Node): void =>
    ids.forEach((id) => found.of.set(id, add(scope, id, owner)));

  for (const node of tree.nodes) {
    if (isFunction(node)) declare(node, node.params.flatMap(namesIn), node);
    if (node.type === "CatchClause") declare(node, namesIn(node.param ?? null), node);
    else if (node.type === "FunctionExpression" || node.type === "ClassExpression") {
      declare(node, namesIn(node.id ?? null), node);
    } else if (/^Import\w*Specifier$/.test(node.type)) {
      declare(tree.program, [(node as ast.ImportSpecifier).local], node);
    } else if (node.type.endsWith("Declaration") && node.type !== "ImportDeclaration") {
      const isHoisted = node.type === "VariableDeclaration" && node.kind === "var";
      declare(
        isHoisted ? enclosing(node, isBody)! : scopeAround(node),
        namesDeclaredBy(node),
        node,
      );
    }
  }
  // An enum's initialisers can name its members, and those of the enums that it merges with.
  for (const node of tree.nodes) {
    if (node.type !== "TSEnumDeclaration") continue;
    for (const { owner } of found.of.get(node.id)!.declarations) {
      if (owner.type !== "TSEnumDeclaration") continue;
      for (const member of owner.body.members) add(node.body, member.id, member);
    }
  }

  for (const node of tree.nodes) {
    if (node.type !== "Identifier" || found.of.has(node) || !isUse(node)) continue;
    let scope = scopeAround(node);
    while (scope !== tree.program && !scopes.get(scope)?.has(node.name)) scope = scopeAround(scope);
    const variable = scopes.get(scope)?.get(node.name);
    (variable?.uses ?? found.globals).push(node);
    if (variable) found.of.set(node, variable);
  }
  return found;
}

/** Whether only an import declares it. One that clashes with a declaration must be of a type. */
export function isImported({ declarations }: Variable): boolean {
  return declarations.every(({ owner }) => owner.type.startsWith("Import"));
}
