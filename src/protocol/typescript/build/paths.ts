/**
 * Has a module report the functions, branches and calls that it reaches.
 *
 * @module
 */
import type { Callee, Effect, LocalSite, Site, Without } from "../../sites.ts";
import { OURS } from "../code.ts";
import { vocabulary } from "../vocabulary.ts";
import type { Edits } from "./edits.ts";
import { functionName } from "./probes.ts";
import { INHERITED } from "./sharing.ts";
import {
  type ast,
  enclosing,
  inner,
  isCall,
  isFunction,
  isMember,
  keyOf,
  type Node,
  outer,
  parentOf,
  type Tree,
  wordOf,
} from "./tree.ts";
import type { Variables } from "./variables.ts";

type Details = Without<Site, "file" | "line" | "column">;

const EFFECTS = new Map<unknown, Effect>([
  ["writePhysical", "@send"],
  ["writePhysicalReliable", "@send"],
  ["writeDirect", "@send"],
  ["writeApplication", "@deliver"],
  ["readApplication", "@take"],
  ["enableApplication", "@enable"],
  ["disableApplication", "@disable"],
  ["startTimer", "@start"],
  ["stopTimer", "@stop"],
]);
const OTHER_CALLS = new Set<unknown>([
  ...Object.values(vocabulary.calls),
  "encode",
  "decode",
  "random",
]);
export const LOOP = /^(While|For|ForIn|ForOf|DoWhile)Statement$/;
const EXITS = new Map<string, "return" | "continue" | "break">([
  ["ReturnStatement", "return"],
  ["ContinueStatement", "continue"],
  ["BreakStatement", "break"],
]);

/** The statement that every way through `node` ends with, if that leaves it early. */
function exitOf(node: Node | null | undefined): Node | undefined {
  if (node?.type === "BlockStatement") return exitOf(node.body.at(-1));
  if (node?.type === "SwitchCase") return exitOf(node.consequent.at(-1));
  if (node?.type === "IfStatement") return exitOf(node.alternate) && exitOf(node.consequent);
  return node && (EXITS.has(node.type) || node.type === "ThrowStatement") ? node : undefined;
}

/** What an exit leaves. */
function targetOf(exit: Node): Node | undefined {
  if (exit.type === "ContinueStatement") return enclosing(exit, ({ type }) => LOOP.test(type));
  if (exit.type !== "BreakStatement") return enclosing(exit, isFunction);
  return enclosing(exit, ({ type }) => LOOP.test(type) || type === "SwitchStatement");
}

class Instrumenter {
  readonly sites: LocalSite[] = [];
  readonly #calls: { node: ast.CallExpression; callee: Callee }[];
  readonly #handlers = new Map<Node, string>();

  constructor(readonly tree: Tree, readonly variables: Variables, readonly edits: Edits) {
    this.#calls = tree.nodes.filter(isCall).map((node) => ({ node, callee: this.#calleeOf(node) }));
    for (const { node: { arguments: [event, handler] }, callee } of this.#calls) {
      if (callee === ".on" && handler) {
        this.#handlers.set(this.#definitionOf(handler), wordOf(event) ?? "");
      }
    }
  }

  instrument(): void {
    for (const node of this.tree.nodes) {
      if (isFunction(node)) this.#function(node);
      else if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
        this.#choice(node);
      } else if (node.type === "SwitchStatement") this.#switch(node);
      else if (LOOP.test(node.type)) this.#loop(node as ast.Loop);
      else if (EXITS.has(node.type)) {
        this.#runFirst(node, this.#add(node, { kind: "exit", word: EXITS.get(node.type)! }));
      }
    }
    for (const { node, callee } of this.#calls) if (callee[0] !== ".") this.#call(node, callee);
  }

  #calleeOf({ callee }: ast.CallExpression): Callee {
    const target = inner(callee);
    const name = (isMember(target) ? keyOf(target) : wordOf(target)) ?? "?";
    if (isMember(target) && EFFECTS.has(name)) return EFFECTS.get(name)!;
    const root = isMember(target) ? inner(target.object) : target;
    const owner = this.variables.of.get(root)?.declarations[0].owner;
    const source = owner && (parentOf(owner) as ast.ImportDeclaration).source?.value;
    const isForeign = root.type === "Super" || (root.type === "Identifier" && !owner) ||
      /^(denet$|node:)/.test(source ?? "");
    return isForeign || (isMember(target) && (INHERITED.has(name) || OTHER_CALLS.has(name)))
      ? `.${name}`
      : name;
  }

  #definitionOf(handler: Node): Node {
    const [{ id, owner } = { id: handler, owner: handler }] =
      this.variables.of.get(inner(handler))?.declarations ?? [];
    const holder = parentOf(id);
    return inner(holder.type === "VariableDeclarator" && holder.init ? holder.init : owner);
  }

  /** A function that is only being defined makes no calls, unless it is handed to a library's. */
  #callsIn(around: Node, start: number, end: number): Callee[] {
    const isOwn = (node: Node): boolean => {
      const within = enclosing(node, isFunction);
      if (!within || within.start! <= around.start!) return true;
      const user = parentOf(outer(within));
      return isCall(user) && !this.#handlers.has(within) && isOwn(user);
    };
    const found = this.#calls.filter(({ node }) =>
      node.start! >= start && node.end! <= end && isOwn(node)
    );
    return [...new Set(found.map(({ callee }) => callee))];
  }

  /** Gives the site's number in its module. */
  #add(place: Node, details: Details): number {
    const { line, column } = place.loc!.start;
    return this.sites.push({ ...details, line, column: column + 1 });
  }

  #runFirst(statement: Node, site: number): void {
    this.edits.around(statement, `{ ${OURS}.step(${site}); `, " }");
  }

  #function(node: ast.Function): void {
    const name = functionName(node);
    const site = this.#add(node, {
      kind: "function",
      name: name === "function" ? "" : name,
      calls: this.#callsIn(node, node.start!, node.end!),
      handles: this.#handlers.get(node),
    });
    if (node.body.type === "BlockStatement") {
      this.edits.insert(node.body.start! + 1, `${OURS}.step(${site});`);
    } else this.edits.around(node.body, `(${OURS}.step(${site}), `, ")");
  }

  /** Adds a site for each of a decision's `arms`, some of which may have no code. */
  #arms(decision: Node, arms: [choice: string, code?: Node | null][]): number[] {
    const reach = ([, code]: typeof arms[number]): number => {
      const exit = exitOf(code);
      return (exit && targetOf(exit))?.end ?? decision.end!;
    };
    const earliest = Math.min(...arms.map(reach));
    return arms.map((arm) => {
      const others = arms.flatMap(([, code]) => code && code !== arm[1] ? code : []);
      const first = arm[1]?.type === "BlockStatement" ? arm[1].body[0] : arm[1];
      // One that only throws is there for what should never happen.
      const isExpected = exitOf(arm[1])?.type !== "ThrowStatement";
      return this.#add(decision, {
        kind: "arm",
        decision: decision.start!,
        choice: arm[0],
        bodyLine: isExpected ? first?.loc?.start.line : undefined,
        skips: [
          ...others.flatMap((code) => this.#callsIn(decision, code.start!, code.end!)),
          ...this.#callsIn(decision, earliest, reach(arm)),
        ],
      });
    });
  }

  #choice(node: ast.IfStatement | ast.ConditionalExpression): void {
    const [yes, no] = this.#arms(node, [["true", node.consequent], ["false", node.alternate]]);
    this.edits.around(node.test, `${OURS}.choose((`, `), ${yes}, ${no})`);
  }

  #switch(node: ast.SwitchStatement): void {
    const cases = node.cases.filter(({ consequent }) => consequent.length > 0);
    const labelOf = ({ test }: ast.SwitchCase): string =>
      test ? `case ${this.tree.text.slice(test.start!, test.end!)}` : "default";
    const arms = cases.map((one): [string, Node?] => [labelOf(one), one]);
    const isOpen = node.cases.every(({ test }) => test);
    const sites = this.#arms(node, isOpen ? [...arms, ["default"]] : arms);
    cases.forEach(({ consequent: [first] }, index) =>
      this.edits.insert(first.start!, `${OURS}.step(${sites[index]}); `)
    );
    // First, so that no case falls into it.
    const open = this.edits.find("{", node.discriminant.end!) + 1;
    if (isOpen) this.edits.insert(open, `default: ${OURS}.step(${sites.at(-1)}); break;`);
  }

  #loop(node: ast.Loop): void {
    if (node.type === "DoWhileStatement") return;
    const first = node.body.type === "BlockStatement" ? node.body.body[0] : node.body;
    const common = { kind: "arm", decision: node.start!, isLoop: true } as const;
    const skips = this.#callsIn(node, node.body.start!, node.end!);
    const bodyLine = first?.loc?.start.line;
    this.#runFirst(node.body, this.#add(node, { ...common, choice: "true", bodyLine, skips: [] }));
    let whole: Node = node;
    while (parentOf(whole).type === "LabeledStatement") whole = parentOf(whole);
    const done = this.#add(node, { ...common, choice: "false", skips });
    this.edits.around(whole, "{ ", ` ${OURS}.step(${done}); }`);
  }

  /** After its arguments, which may hold calls of their own. */
  #call(node: ast.CallExpression, callee: Callee): void {
    const site = this.#add(node, { kind: "call", callee }), last = node.arguments.at(-1);
    if (!last) this.edits.insert(node.end! - 1, `...${OURS}.pass([], ${site})`);
    else {
      const value = last.type === "SpreadElement" ? last.argument : last;
      this.edits.around(value, `${OURS}.pass(`, `, ${site})`);
    }
  }
}

export function addPaths(tree: Tree, variables: Variables, edits: Edits): LocalSite[] {
  const instrumenter = new Instrumenter(tree, variables, edits);
  instrumenter.instrument();
  return instrumenter.sites;
}
