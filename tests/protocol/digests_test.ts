import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { Digests } from "../../src/protocol/digests.ts";
import { SECOND } from "../simulate.ts";
import { folderWith } from "../support.ts";

/** Objects that each hold a number and lead to others, as values. */
function valuesOf(graph: { data: number; next: number[] }[]) {
  const valueAt = (at: number) => ({
    type: "",
    parts: {
      count: 1,
      identity: at,
      list: () => [],
      contents: () => [graph[at].data, ...graph[at].next.map(valueAt)],
    },
  });
  return graph.map((_, at) => valueAt(at));
}

Deno.test("a digest changes just when what it leads to does, in whatever order they are taken", async () => {
  const SIZE = 7, place = fc.nat(SIZE - 1);
  const object = fc.record({ data: fc.nat(1), next: fc.array(place, { maxLength: 3 }) });
  const graphs = fc.array(object, { minLength: SIZE, maxLength: SIZE });
  const check = fc.property(graphs, place, (graph, changed) => {
    const [forwards, backwards] = [new Digests(1000), new Digests(1000)];
    const before = valuesOf(graph).map((value) => forwards.of(value));
    const edited = graph.with(changed, { ...graph[changed], data: 2 });
    const after = valuesOf(edited).reverse().map((value) => backwards.of(value)).reverse();
    for (const start of graph.keys()) {
      const reached = new Set([start]);
      for (const at of reached) graph[at].next.forEach((next) => reached.add(next));
      assert.equal(before[start] !== after[start], reached.has(changed));
    }
  });
  await fc.assert(check, { seed: 1, numRuns: 500 });
});

/** The nth second's timer makes the nth change, which must show in that variable and no other. */
async function assertEachIsSeen(file: string, source: string, names: string[]) {
  using folder = folderWith({
    NET: `compile = "${file}" host a { wan to b } host b { }`,
    [file]: source,
  });
  const scenario = await loadScenario({ path: join(folder.path, "NET") }, { inspect: true });
  const simulation = new Simulation(scenario);
  const look = async (step: number) => {
    await simulation.advance({ time: step * SECOND + 10 });
    const { variables, missing } = simulation.inspect(0);
    assert.equal(missing, undefined);
    return variables.filter(({ name }) => name !== "step");
  };
  try {
    let before = await look(0);
    for (const [step, name] of [...names, undefined].entries()) {
      const now = await look(step + 1);
      const changed = now.filter(({ digest }, at) => digest !== before[at].digest);
      assert.deepEqual(changed.map(({ name }) => name), name ? [name] : []);
      before = now;
    }
    return before.filter(({ isTooLarge }) => isTooLarge).map(({ name }) => name);
  } finally {
    await simulation.close();
  }
}

Deno.test("a change anywhere in a variable of C is seen", async () => {
  const changes = {
    window: "window[47].seq = 1",
    owners: "owners[2999].to->value = 1",
    list: "last()->value = 1",
    blob: "((char *)blob)[900] = 1",
    packet: "packet->data[900] = 1",
    few: "few[3] = 1",
    text: "text[1500] = 'y'",
    nested: "nested.only.item->value = 1",
  };
  const source = `#include <cnet.h>
    #include <stdlib.h>
    #include <string.h>
    typedef struct Item { int value; struct Item *next; } Item;
    struct { int seq; size_t len; char data[MAX_MESSAGE_SIZE]; } window[64];
    struct { Item *to; } owners[3000];
    struct { int len; char data[1]; } *packet;
    struct { struct { Item *item; } only; } nested;
    Item *list; void *blob; int *few, step; char *text;
    static Item *last(void) { Item *at = list; while (at->next) at = at->next; return at; }
    static EVENT_HANDLER(tick) {
      switch (step++) { ${
    Object.values(changes).map((code, at) => `case ${at}: ${code}; break;`).join(" ")
  } }
      CNET_start_timer(EV_TIMER1, 1000000, 0);
    }
    EVENT_HANDLER(reboot_node) {
      for (int i = 0; i < 3000; i++) owners[i].to = calloc(1, sizeof(Item));
      for (int i = 0; i < 12000; i++) { Item *item = calloc(1, sizeof(Item)); item->next = list; list = item; }
      blob = calloc(1, 1000); packet = calloc(1, 1000); few = calloc(4, sizeof(int));
      text = (char *)memset(calloc(1, 2001), 'x', 2000) + 1;
      nested.only.item = calloc(1, sizeof(Item));
      CNET_set_handler(EV_TIMER1, tick, 0);
      CNET_start_timer(EV_TIMER1, 1000000, 0);
    }`;
  assert.deepEqual(await assertEachIsSeen("p.c", source, Object.keys(changes)), []);
});

Deno.test("a change anywhere in a variable of TypeScript is seen, or it is too large", async () => {
  const variables = {
    text: ['"x".repeat(5000)', 'text = text.slice(1) + "y"'],
    numbers: ["Array(30_000).fill(0)", "numbers[29_999] = 0.5"],
    lines: ['Array(40).fill("x".repeat(300))', 'lines[39] += "y"'],
    bytes: ["new Uint8Array(3 << 20)", "bytes[(3 << 20) - 1] = 1"],
    sparse: ["Object.assign([], { 4e9: 1 })", "sparse[4e9] = 2"],
    keys: ['new Set(["x".repeat(300)])', 'keys = new Set(["x".repeat(301)])'],
    table: ["new (class extends Map { #hits = 0; hit() { this.#hits++; } })()", "table.hit()"],
    deep: ["[[[[[[{ n: 0 }]]]]]]", "deep[0][0][0][0][0][0].n++"],
    big: ["10n ** 300n", "big++"],
  };
  const entries = Object.entries(variables);
  const sourceWith = (first: string) =>
    `let step = 0; ${first}
    ${entries.map(([name, [value]]) => `let ${name} = ${value};`).join("\n")}
    export default (node) => {
      node.on("timer1", () => {
        [${entries.map(([, [, change]]) => `() => ${change}`)}][step++]?.();
        node.startTimer("timer1", 1e6);
      });
      node.startTimer("timer1", 1e6);
    };`;
  assert.deepEqual(await assertEachIsSeen("p.ts", sourceWith(""), Object.keys(variables)), []);
  const huge = sourceWith("const huge = new Uint8Array(2 ** 29);");
  const tooLarge = await assertEachIsSeen("p.ts", huge.replace(/\[step\+\+\]/, "[step++ && -1]"), [
    "text",
  ]);
  assert.deepEqual([tooLarge[0], tooLarge.includes("deep")], ["huge", false]);
});

Deno.test("a change anywhere in a variable of Python is seen", async () => {
  const variables = {
    text: ['"x" * 5000', 'self.text = self.text[1:] + "y"'],
    data: ["bytes(100)", "self.data = bytes(99) + b'y'"],
    buffer: ["bytearray(100)", "self.buffer[99] = 1"],
    numbers: ["[0] * 30_000", "self.numbers[-1] = 1"],
    table: ["{at: (at, b'') for at in range(6000)}", "self.table[5999] = (5999, b'y')"],
    slots: ["[Slot() for _ in range(200)]", "self.slots[199].data += b'y'"],
    words: ["array.array('i', range(99))", "self.words[98] = 0"],
    big: ["10 ** 300", "self.big += 1"],
    state: ["self.reboot_node", "self.state = self.tick"],
  };
  const entries = Object.entries(variables);
  const source = `import array
class Slot:
  def __init__(self): self.data, self.own = bytes(20), self
class Node:
  def reboot_node(self):
    self.step = 0
${entries.map(([name, [value]]) => `    self.${name} = ${value}`).join("\n")}
    set_handler(Event.TIMER1, self.tick)
    start_timer(Event.TIMER1, 1_000_000)
  def tick(self):
${entries.map(([, [, change]], at) => `    if self.step == ${at}: ${change}`).join("\n")}
    self.step += 1
    start_timer(Event.TIMER1, 1_000_000)
`;
  assert.deepEqual(await assertEachIsSeen("p.py", source, Object.keys(variables)), []);
});
