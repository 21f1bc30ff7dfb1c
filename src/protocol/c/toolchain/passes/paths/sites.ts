/**
 * Has a program report the functions, branches and calls that it reaches.
 *
 * @module
 */
import { EVENT_NAMES } from "../../../../../core/names.ts";
import type { Callee, Effect, Site, Without } from "../../../../sites.ts";
import { HEADER_FOLDER } from "../../../constants.ts";
import type { Call, Instruction } from "../../ir/instruction.ts";
import type { Place } from "../../ir/metadata.ts";
import { instructionsOf, type IrFunction, type IrModule } from "../../ir/module.ts";
import { nameOf, printOperand } from "../../ir/syntax.ts";
import { type Block, blocksOf, isCleanup, reachableFrom } from "./flow.ts";

export const STEP = "@__denet_step";
export const STEP_DECLARATION =
  `declare void ${STEP}(i32) nounwind memory(inaccessiblemem: readwrite)`;
const EFFECTS: [RegExp, Effect][] = [
  [/_write_(physical|direct)/, "@send"],
  [/_write_application/, "@deliver"],
  [/_read_application/, "@take"],
  [/_enable_application/, "@enable"],
  [/_disable_application/, "@disable"],
  [/_start_timer/, "@start"],
  [/_stop_timer/, "@stop"],
];
const ENDS_THE_RUN = /^@(CNET_exit|exit|abort|__assert\w*)$/;
/** Clang's names for where a decision goes if it holds, and if it does not. */
const YES = /^%(if\.then|cond\.true|(for|while)\.body)\d*$/;
const NO = /^%(if\.(else|end)|cond\.false|(for|while)\.(end|exit|cond\.cleanup))\d*$/;

interface Arm {
  choice: string;
  to: number;
}

interface Decision {
  /** The blocks that end in one of its tests. */
  tests: Block[];
  arms: Arm[];
}

/** A condition with `&&` or `||` takes several tests, all before the block for when it holds. */
function decisionsIn(blocks: Block[]): Decision[] {
  const byBody = new Map<number, Decision>(), switches: Decision[] = [];
  blocks.forEach((block, index) => {
    if (block.exits.length < 2 || isCleanup(block)) return;
    if (block.instructions.at(-1)!.operation === "switch") {
      const arms = block.exits.map(({ choice, to }) => (
        { choice: choice === "default" ? choice : `case ${choice}`, to }
      ));
      return void switches.push({ tests: [block], arms });
    }
    for (const { to } of block.exits) {
      const { name } = blocks[to];
      if (!YES.test(name) && !NO.test(name)) continue;
      const family = name.slice(0, name.indexOf("."));
      const body = blocks.findIndex((one, at) =>
        at > index && YES.test(one.name) && one.name.startsWith(family)
      );
      const decision = byBody.getOrInsert(body, { tests: [], arms: [] });
      if (!decision.tests.includes(block)) decision.tests.push(block);
      if (decision.arms.some((arm) => arm.to === to)) continue;
      decision.arms.push({ choice: String(YES.test(name)), to });
    }
  });
  return [...byBody.values(), ...switches].filter(({ arms }) => arms.length > 1);
}

class Instrumenter {
  readonly sites: Site[] = [];
  readonly #own: Set<string>;
  /** The event that each function is set as the handler of. */
  readonly #handlers = new Map<string, string>();

  constructor(
    modules: IrModule[],
    readonly sitesBefore: number,
    readonly textAt: (place: Place) => string,
  ) {
    const definitions = modules.flatMap(({ definitions }) => definitions);
    this.#own = new Set(
      definitions.map(({ name }) => name).filter((name) => !/^@__|\.inline$/.test(name)),
    );
    for (const { call } of definitions.flatMap(({ body }) => body)) {
      if (call?.callee !== "@CNET_set_handler" || call.args.length < 2) continue;
      this.#handlers.set(call.args[1].value, EVENT_NAMES[Number(call.args[0].value)] ?? "");
    }
  }

  instrument(module: IrModule, one: Required<IrFunction>): void {
    const { name, suffix, body } = one;
    const subprogram = module.metadata.node(suffix[suffix.indexOf("!dbg") + 1]);
    const file = module.metadata.node(subprogram.file).filename?.replace(/^\.\//, "");
    if (!file || !this.#own.has(name) || file.startsWith(HEADER_FOLDER)) return;
    const added = new Map<Instruction, string[]>();
    const report = (
      instruction: Instruction,
      details: Without<Site, keyof Place>,
      place?: Place,
    ): void => {
      if (place) added.getOrInsert(instruction, []).push(this.#step(this.#add(place, details)));
    };
    const blocks = blocksOf(body);
    report(body[0], {
      kind: "function",
      name: nameOf(name),
      calls: this.#calleesIn(blocks),
      handles: this.#handlers.get(name),
    }, { file, line: Number(subprogram.line), column: 1 });
    for (const instruction of body) {
      const { operation, operands, call } = instruction;
      const isJump = operation === "br" && operands.length === 1;
      if (!call && !isJump) continue;
      const place = module.placeOf(instruction), callee = call && this.#calleeOf(call);
      if (callee) report(instruction, { kind: "call", callee }, place);
      const word = place && isJump && /^(return|continue|break)\b/.exec(this.textAt(place))?.[0];
      if (word) report(instruction, { kind: "exit", word: word as "return" }, place);
    }
    for (const decision of decisionsIn(blocks)) this.#decide(module, blocks, decision, added);
    one.body = instructionsOf(body.flatMap((each) => [...added.get(each) ?? [], each]));
  }

  #add(place: Place, details: Without<Site, keyof Place>): number {
    return this.sitesBefore + this.sites.push({ ...place, ...details });
  }

  #step(site: number | string): string {
    return `  call void ${STEP}(i32 ${site})`;
  }

  /** Undefined for a function of the library that has no effect of note. */
  #calleeOf({ callee }: Call): Callee | undefined {
    if (this.#own.has(callee)) return nameOf(callee);
    if (callee[0] === "%") return "?";
    return /^@(CNET|__denet)_/.test(callee)
      ? EFFECTS.find(([name]) => name.test(callee))?.[1]
      : undefined;
  }

  #calleesIn(blocks: Block[]): Callee[] {
    const calls = blocks.flatMap(({ instructions }) =>
      instructions.flatMap(({ call }) => call ?? [])
    );
    return [...new Set(calls.flatMap((call) => this.#calleeOf(call) ?? []))];
  }

  #decide(
    module: IrModule,
    blocks: Block[],
    { tests, arms }: Decision,
    added: Map<Instruction, string[]>,
  ): void {
    const isFatal = ({ to }: Arm): boolean =>
      blocks[to].instructions.some(({ call }) => ENDS_THE_RUN.test(call?.callee ?? ""));
    const place = module.placeOf(tests[0].instructions.at(-1)!);
    // `CHECK` and `assert` decide nothing.
    if (!place || (arms.length === 2 && arms.some(isFatal))) return;
    const isLoop = /^%(for|while)\./.test(blocks[arms[0].to].name) || undefined;
    const reached = new Map(arms.map(({ to }) => [to, reachableFrom(blocks, to)]));
    const anywhere = [...reached.values()].reduce((all, one) => all.union(one));
    const decision = this.sites.length, sites = new Map<number, number>();
    for (const arm of arms) {
      const { choice, to } = arm, { name, instructions } = blocks[to];
      if (sites.has(to)) continue;
      const hasBody = !/\.(end|exit|cleanup|epilog)/.test(name) && !isFatal(arm);
      const lines = instructions.flatMap((one) => module.placeOf(one)?.line ?? []);
      const skipped = [...anywhere.difference(reached.get(to)!)].map((index) => blocks[index]);
      const [bodyLine, skips] = [hasBody ? lines[0] : undefined, this.#calleesIn(skipped)];
      sites.set(to, this.#add(place, { kind: "arm", decision, choice, isLoop, bodyLine, skips }));
    }
    for (const [test, { instructions, exits: [first, ...others] }] of tests.entries()) {
      const last = instructions.at(-1)!, tested = printOperand(last.operands[0]);
      const lines = added.getOrInsert(last, []);
      // The site is chosen before the branch is taken, which leaves the blocks as they are.
      let site = String(sites.get(first.to) ?? 0);
      for (const { choice, to } of others) {
        const name = `%site.${decision}.${test}.${choice}`;
        lines.push(
          `  ${name}.is = icmp eq ${tested}, ${choice}`,
          `  ${name} = select i1 ${name}.is, i32 ${sites.get(to) ?? 0}, i32 ${site}`,
        );
        site = name;
      }
      lines.push(this.#step(site));
    }
  }
}

/** `textAt` gives the source from a place to the end of its line, if there is any. */
export function addSites(
  modules: IrModule[],
  sitesBefore: number,
  textAt: (place: Place) => string,
): Site[] {
  const instrumenter = new Instrumenter(modules, sitesBefore, textAt);
  for (const module of modules) {
    for (const one of module.definitions) instrumenter.instrument(module, one);
    module.add(STEP_DECLARATION);
  }
  return instrumenter.sites;
}
