import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { adjusted, readAdjustments } from "../../../src/experiment/course/adjustments.ts";
import { Gradebook } from "../../../src/experiment/course/gradebook.ts";
import { BLACKBOARD, bytesOf, CANVAS, WORKSHEET } from "./samples.ts";

function fill(content, system, shares, column) {
  const grades = Object.entries(shares).map(([id, share]) => ({
    name: id,
    student: { id, system },
    share,
  }));
  const { bytes, lists, summary } = new Gradebook("g.csv", bytesOf(content), column).fill(
    grades,
    10,
  );
  return {
    bytes: Buffer.from(bytes),
    text: Buffer.from(bytes).toString(),
    summary,
    ...Object.fromEntries(lists),
  };
}

Deno.test("Moodle's worksheet changes only in its grades, matched by number and scaled", () => {
  const result = fill(WORKSHEET, "moodle", { 11: 0.411, 12: undefined, 99: 1 });
  assert.equal(result.text, WORKSHEET.replace("Submitted,,", "Submitted,20.55,"));
  assert.deepEqual(result["No submission"], ["Ann O'Neil (Participant 13)"]);
  assert.deepEqual(result["Not in the gradebook"], ["99"]);
  assert.deepEqual(result["Left as they were"], ["12, who has no score"]);
});

Deno.test("a translated worksheet keeps its encoding, semicolons and decimal commas", () => {
  const text = (grade) =>
    `Übung 1\r\n\r\nID;Vollständiger Name;Bewertung;Bestwertung;Zuletzt geändert\r\n` +
    `Teilnehmer/in11;Jörg;${grade};15,00;-\r\nTeilnehmer/in12;Zoë;;15,00;-`;
  const { bytes } = fill(Buffer.from(text(""), "latin1"), "moodle", { 11: 0.5 });
  assert.deepEqual(bytes, Buffer.from(text("7,5"), "latin1"));
});

Deno.test("Canvas's export needs a column, and keeps its maximums and the excused", () => {
  assert.throws(
    () => fill(CANVAS, "canvas", { 11: 1 }),
    /--column.*\n +Lab 1 \(71\)\n +Lab 2 \(72\)$/,
  );
  const result = fill(CANVAS, "canvas", { 11: 0.5, 12: 1 }, "lab 1");
  assert.equal(result.text, CANVAS.replace("ann,A,,", "ann,A,10,"));
  assert.deepEqual(result["Left as they were"], ["12, who is excused"]);
  assert.equal(
    fill(CANVAS, undefined, { JOSE: 1 }, "Lab 2 (72)").text,
    CANVAS.replace("EX,,", "EX,5,"),
  );
});

Deno.test("Blackboard's UTF-16 stays so, with every cell in quotes", () => {
  const encoded = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const { bytes } = fill(encoded(BLACKBOARD), "blackboard", { a_lee: 1, jruiz: 0 });
  assert.deepEqual(bytes, encoded(BLACKBOARD.replace("Needs Marking", "30").replace('""', '"0"')));
});

Deno.test("a plain list with no maximum gets the rubric's points, even in a row cut short", () => {
  const result = fill("Name,Student ID,Mark\nAnn,12\n", undefined, { "0012": 0.75 });
  assert.equal(result.text, "Name,Student ID,Mark\nAnn,12,7.5\n");
  assert.match(result.summary, /out of 10, since it states no maximum/);
});

Deno.test("rows and columns may be in any order, with totals, and numbers as a spreadsheet spells them", () => {
  const text = (grade) =>
    `ID,Lab (7),Student\n11.0,${grade},Ann\n,2.0E+01,Points Possible\n,9,Total\n`;
  const result = fill(text(""), "canvas", { 11: 0.5 });
  assert.deepEqual([result.text, result["No submission"]], [text("10"), []]);
  assert.throws(() => fill("ID,Lab (7)\n11,\n", "canvas", { 11: 1 }, "Lab"), /Points Possible/);
});

Deno.test("a gradebook that could give a wrong mark is refused, with the place", () => {
  const cases = [
    [[CANVAS, "moodle", { 11: 1 }, "Lab 1"], /grading worksheet/],
    [["Name,ID,Grade\nann,7,\n", undefined, { ann: 1 }], /no submission's identifier/],
    [
      [WORKSHEET.replace("pant 12", "pant 11"), "moodle", { 11: 1 }],
      /g.csv:3: 11 is also on line 2/,
    ],
    [[WORKSHEET.replace("7.00,50", "7.00,60"), "moodle", { 11: 1 }], /g.csv:4: the maximum is 60/],
    [[WORKSHEET.replace('"Submitted, late"', "a,b"), "moodle", { 11: 1 }], /g.csv:3: .*more cells/],
    [[CANVAS, "canvas", { 11: 1 }, "Current Score"], /g.csv:3: the maximum/],
    [[CANVAS, "canvas", { 11: 1 }, "ID"], /not for grades/],
    [[CANVAS, "canvas", { 11: 1 }, "Lab1"], /did you mean "Lab 1"/],
    [["PK\x03\x04", "canvas", { 11: 1 }], /workbook; save it as CSV/],
    [["", "canvas", { 11: 1 }], /has no heading/],
  ];
  for (const [given, complaint] of cases) assert.throws(() => fill(...given), complaint);
});

Deno.test("adjustments replace, add and then take a penalty, and their mistakes have lines", () => {
  const warnings = [];
  const read = (text) =>
    readAdjustments("a.csv", bytesOf(text), [{ name: "Ann_11", student: { id: "11" } }], {
      maximum: 10,
      onWarning: (text) => warnings.push(text),
    }).get("Ann_11");
  const both = read("Student;Add;Penalty;Comment\n11;1,5;20 %;Late; \n12;1;;\n");
  assert.deepEqual([adjusted(6, both, 10), adjusted(10, both, 10), both.comment], [6, 8, "Late"]);
  assert.equal(adjusted(undefined, both, 10), undefined);
  assert.match(warnings.join(), /^a.csv:3: no submission is from "12"/);
  assert.equal(adjusted(undefined, read("student,score\nann_11,4"), 10), 4);
  assert.throws(() => read("student,penalty\n11,0.1"), /a.csv:2: penalty must be from 0% to 100%/);
  assert.throws(() => read("student,penalti\n11,1%"), /a.csv:1: .*did you mean "penalty"/);
  assert.throws(() => read("student,add\n11,1\nAnn_11,2"), /a.csv:3: Ann_11 is also on line 2/);
  assert.throws(() => read("student,format\n11,2"), /needs another denet/);
});
