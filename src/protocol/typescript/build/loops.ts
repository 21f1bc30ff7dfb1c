/**
 * Has a module report when each loop is entered and when it turns, which shows an endless one.
 *
 * @module
 */
import { type LocalSite, loopSite } from "../../sites.ts";
import { OURS } from "../code.ts";
import type { Edits } from "./edits.ts";
import { LOOP } from "./paths.ts";
import { type ast, type Node, parentOf, type Tree } from "./tree.ts";

export function addLoops(tree: Tree, edits: Edits): LocalSite[] {
  const sites: LocalSite[] = [];
  for (const loop of tree.nodes.filter(({ type }) => LOOP.test(type))) {
    const { line, column } = loop.loc!.start;
    let whole: Node = loop;
    while (parentOf(whole).type === "LabeledStatement") whole = parentOf(whole);
    for (const [choice, code] of [["entry", whole], ["turn", (loop as ast.Loop).body]] as const) {
      const site = sites.push({ ...loopSite(choice), line, column: column + 1 });
      edits.around(code, `{ ${OURS}.step(${site}); `, " }");
    }
  }
  return sites;
}
