/**
 * Has a program report when each loop is entered and when it turns, which shows an endless one.
 *
 * @module
 */
import { loopSite, type Site } from "../../../../sites.ts";
import { HEADER_FOLDER } from "../../../constants.ts";
import type { Instruction } from "../../ir/instruction.ts";
import { instructionsOf, type IrModule } from "../../ir/module.ts";
import { blocksOf } from "./flow.ts";
import { STEP, STEP_DECLARATION } from "./sites.ts";

/** A loop's head is a block that is gone back to. Gives the jumps into each, and the one out of it. */
function loopsIn(body: Instruction[]): { entry: Instruction[]; turn: Instruction[] }[] {
  const blocks = blocksOf(body);
  const heads = blocks.flatMap(({ exits }, from) =>
    exits.flatMap(({ to }) => to <= from ? to : [])
  );
  return [...new Set(heads)].map((head) => ({
    entry: blocks.slice(0, head).filter(({ exits }) => exits.some(({ to }) => to === head))
      .map(({ instructions }) => instructions.at(-1)!),
    turn: blocks[head].instructions.slice(-1),
  }));
}

export function addLoops(modules: IrModule[], sitesBefore: number): Site[] {
  const sites: Site[] = [];
  for (const module of modules) {
    for (const one of module.definitions) {
      const added = new Map<Instruction, string[]>();
      for (const loop of loopsIn(one.body)) {
        const place = [...loop.entry, ...loop.turn].map((jump) => module.placeOf(jump)).find(
          Boolean,
        );
        if (!place || place.file.startsWith(HEADER_FOLDER)) continue;
        for (const choice of ["entry", "turn"] as const) {
          const site = sitesBefore + sites.push({ ...place, ...loopSite(choice) });
          for (const jump of loop[choice]) {
            added.getOrInsert(jump, []).push(`  call void ${STEP}(i32 ${site})`);
          }
        }
      }
      one.body = instructionsOf(one.body.flatMap((each) => [...added.get(each) ?? [], each]));
    }
    module.add(STEP_DECLARATION);
  }
  return sites;
}
