import assert from "node:assert/strict";
import { bodyOf } from "../../src/drawing/sequence/body.ts";
import { drawDiagram, drawSheets } from "../../src/drawing/sequence/draw.ts";
import type { Diagram } from "../../src/drawing/sequence/model.ts";
import type { Shape } from "../../src/drawing/svg.ts";
import { diagramOf } from "../../src/experiment/mark/diagram.ts";
import { firstLanes } from "../../src/ui/page/sequence/first_lanes.ts";

function within(shapes: (Shape | string)[]): Shape[] {
  return shapes.flatMap((one) => typeof one === "string" ? [] : [one, ...within(one.children)]);
}

function textsOf(shapes: Shape[]) {
  return within(shapes).filter(({ tag }) => tag === "text").map(({ children }) => children[0]);
}

/** Frames have even ids, and the notes of their delivery the odd ones after. */
function exchange(length: number): Diagram {
  const turns = Array.from({ length }, (_, turn) => ({ turn, time: 10 * turn, lane: turn % 2 }));
  return {
    title: "T",
    lanes: ["West", "East"],
    frames: turns.map(({ turn, time, lane }) => ({
      ...{ id: 2 * turn, time, rank: 0, lane, label: `frame ${turn}` },
      landings: [{ time: time + 5, rank: 0, lane: 1 - lane, fate: "intact" }],
    })),
    notes: turns.map(({ turn, time, lane }) => ({
      ...{ id: 2 * turn + 1, time: time + 5, rank: 1, lane: 1 - lane },
      ...{ kind: "delivered", texts: [`note ${turn}`] },
    })),
  };
}

Deno.test("sheets fit on paper, name their lanes, and between them have each label once", () => {
  const diagram = exchange(90), sheets = drawSheets(diagram);
  assert(sheets.length > 3);
  for (const sheet of sheets) {
    assert(sheet.height < 1.3 * sheet.width);
    for (const text of ["West", "East", "Message delivered"]) {
      assert(textsOf([sheet]).includes(text), text);
    }
  }
  const labels = (shapes: Shape[]) => textsOf(shapes).filter((text) => /^(frame|note) /.test(text));
  assert.equal(labels(sheets).length, 180);
  assert.deepEqual(labels(sheets).sort(), labels([drawDiagram(diagram)]).sort());
});

Deno.test("a highlight dims every other frame and note", () => {
  const dimmed = (highlight?: Set<number>) =>
    within(bodyOf({ ...exchange(3), highlight }, 600).draw())
      .flatMap(({ attributes }) => attributes.opacity ? attributes["data-id"] ?? [] : []).sort();
  assert.deepEqual(dimmed(), []);
  assert.deepEqual(dimmed(new Set([2, 3])), [0, 1, 4, 5]);
});

Deno.test("a story's frames reach each receiver or stop short, and every line is told", () => {
  const frame = (number, sent, fate = "intact", to?) => ({ number, sent, fate, to });
  const timeline = [
    { time: 1, node: "A", text: "broadcasts", frame: frame(1, true) },
    { time: 2, node: "B", text: "hears", frame: frame(1, false) },
    { time: 2, node: "C", text: "mishears", frame: frame(1, false, "corrupted") },
    { text: "and so on" },
    { time: 9, node: "B", text: "answers", frame: frame(2, true, "lost", "A") },
    { time: 9, node: "C", text: "receives from before", frame: frame(0, false) },
  ];
  const diagram = diagramOf(timeline, { title: "T" });
  assert.deepEqual(
    diagram.frames.map(({ landings }) => landings.map(({ lane, fate }) => `${lane} ${fate}`)),
    [["1 intact", "2 corrupted"], ["0 lost"]],
  );
  const told = timeline.map(({ text }) => text);
  assert.deepEqual(textsOf([drawDiagram(diagram)]).filter((text) => told.includes(text)), told);
});

Deno.test("the first lanes follow a route", () => {
  const lanesOf = (peers: number[][], firstFlow?) =>
    firstLanes({
      firstFlow,
      nodes: peers.map((own) => ({ links: own.map((peer) => ({ type: "wan", peer })) })),
    });
  const dumbbell = [[2], [2], [0, 1, 3], [2, 4, 5], [3], [3]];
  assert.deepEqual(lanesOf(dumbbell, { source: 1, destination: 4 }), [1, 2, 3, 4]);
  assert.deepEqual(lanesOf(dumbbell), [0, 2, 3, 5]);
  assert.deepEqual(lanesOf([[1], [0]], { source: 1, destination: 0 }), [0, 1]);
  assert.deepEqual(lanesOf([[], [], [], [], []], { source: 0, destination: 4 }), [0, 4, 1, 2]);
  assert.deepEqual(lanesOf([[]]), [0]);
});
