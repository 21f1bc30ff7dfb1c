import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readLab } from "../../../src/experiment/course/choice.ts";
import { LIMITS } from "../../../src/experiment/course/contents.ts";
import { readDownloads } from "../../../src/experiment/course/download.ts";
import { folderWith } from "../../support.ts";
import { moodle, tarball, zip } from "./samples.ts";

const TS = "export default function reboot(node) { work(); }";
const C = '#include "frame.h"\nEVENT_HANDLER(reboot_node) { work(); }';
const LAB = {
  "lab/arq.ts": "export default function reboot(node) {\n}",
  "lab/arq.c": "EVENT_HANDLER(reboot_node) {\n}",
};

function read({ path }, downloads, warnings = []) {
  return readDownloads(downloads.map((name) => join(path, name)), {
    lab: readLab(join(path, "lab"), "arq.ts"),
    onWarning: (text) => warnings.push(text),
  });
}

/** Each student's identifier, and their files or their problem. */
async function rowsOf(files, download = "class.zip") {
  using folder = folderWith({ ...LAB, ...files });
  return Object.fromEntries(
    (await read(folder, [download])).map(({ student, files, problem, isHeld, notes }) => [
      student.id,
      [isHeld && "HELD", problem, files?.join(" "), ...notes].filter(Boolean).join("; "),
    ]),
  );
}

Deno.test("Moodle's download gives one row for each student, however they packed it", async () => {
  const files = {
    [`${moodle("Ann", 1)}/ARQ.TS`]: TS,
    [`${moodle("Ann", 1)}/report.pdf`]: "%PDF-",
    ["Ann_1_assignsubmission_onlinetext/onlinetext.html"]: "<p>",
    [`${moodle("Ann", 2)}_/lab.zip`]: await zip({
      "__MACOSX/lab/._arq.c": "junk",
      "lab/arq.ts": LAB["lab/arq.ts"].replace("\n", "\r\n"),
      "lab/arq.c": C,
      "lab/arq.o": "stale",
      "lab/Frame.H": "",
      "lab/frame.c": "void work(void) {}",
      "lab/frame_old.c": "void work(void) {}",
      "lab/try.c": "int main(void) {}",
      "lab/rubric.ts": "export default {}",
    }),
    [`${moodle("李 雷", 3)}_work.tar.gz`]: await tarball({
      "./a/b/arq.ts": TS,
      "a/old/arq.ts": "1",
    }),
    [`${moodle("Dee", 4)}/report.pdf`]: "%PDF-",
    [`${moodle("Eve", 5)}/arq.ts`]: TS,
    [`${moodle("Eve", 5)}/arq.c`]: C,
    [`${moodle("Fay", 6)}/mine.ts`]: TS,
    [`${moodle("Fay", 6)}/other.ts`]: `${TS};`,
    [`${moodle("Fay", 6)}/NET`]: 'compile = "mine.ts"',
    [`${moodle("Gus", 7)}/arq.c`]: LAB["lab/arq.c"],
    [`${moodle("Gus", 7)}/arq.ts`]: LAB["lab/arq.ts"],
    [`${moodle("Hal", 8)}/work.rar`]: "Rar!",
  };
  const expected = {
    1: "ARQ.ts; ARQ.TS is taken as ARQ.ts",
    2: "arq.c frame.c; Frame.H is taken as frame.h; passed over the unchanged arq.ts and try.c",
    3: "b/arq.ts; passed over old/arq.ts",
    4: "Dee_4 has no protocol; it holds report.pdf",
    5: "HELD; its protocol could be arq.c or arq.ts; delete all but one, to mark it",
    6: "mine.ts; chosen by the compile line of NET",
    7: "arq.ts; arq.ts is the starter, unchanged; passed over the unchanged arq.c",
    8: "HELD; work.rar is neither a zip nor a tarball; unpack it there, to mark it",
  };
  assert.deepEqual(await rowsOf({ "class.zip": await zip(files) }), expected);
  const wrapped = Object.entries(files).map(([name, file]) => [`class/Lab 1/${name}`, file]);
  assert.deepEqual(await rowsOf(Object.fromEntries(wrapped), "class"), expected);
});

Deno.test("Canvas's numbered files get their names back", async () => {
  const rows = await rowsOf({
    "class.zip": await zip({
      "leeann_LATE_11_901_arq-2.c": C,
      "leeann_LATE_11_902_frame-1.h": "",
      "ruizjosé_12_905_arq-1.ts": TS,
      "ruizjosé_12_904_arq.ts": "older",
      "wu_13_text.html": "<p>",
    }),
  });
  assert.deepEqual(rows, {
    11: "arq.c; Canvas calls it late; arq-2.c is taken as arq.c; frame-1.h is taken as frame.h",
    12: "arq.ts; arq-1.ts is taken as arq.ts; the later upload of arq.ts is used",
    13: "wu_13 has no protocol; it holds text.html",
  });
});

Deno.test("Blackboard's last attempt is taken, under the names on its receipt", async () => {
  const [first, last] = ["01", "02"].map((day) => `Lab_1_a_lee_attempt_2026-03-${day}-10-00-00`);
  const rows = await rowsOf({
    "class.zip": await zip({
      [`${first}_arq.c`]: C,
      [`${last}_x7f3.ts`]: TS,
      [`${last}.txt`]:
        `Name: Ann Lee (a_lee)\r\nFiles:\r\n\tOriginal filename: arq.ts\r\n\tFilename: ${last}_x7f3.ts\r\n`,
      "Lab_1_j_ruiz_attempt_2026-03-01-10-00-00_arq.ts": TS,
    }),
  });
  assert.deepEqual(rows, {
    a_lee: "arq.ts; the last of 2 attempts, 2026-03-02-10-00-00",
    j_ruiz: "arq.ts",
  });
});

Deno.test("clones are students, even an empty one or an only one", async () => {
  const clone = { "all/lab-ann/.git/arq.c": C, "all/lab-ann/arq.ts": TS };
  assert.deepEqual(await rowsOf(clone, "all"), { "lab-ann": "arq.ts" });
  assert.deepEqual(await rowsOf({ ...clone, "all/lab-bob/.git/HEAD": "" }, "all"), {
    "lab-ann": "arq.ts",
    "lab-bob": "lab-bob has no protocol; it is empty",
  });
});

Deno.test("names in the encodings of DOS and Windows are read", async () => {
  const spelt = (
    byte,
  ) => [TS, {
    encodeText: (name) => Uint8Array.from(name, (c) => c === "?" ? byte : c.charCodeAt(0)),
    useUnicodeFileNames: false,
  }];
  const rows = await rowsOf({
    "class.zip": await zip({ "Jos?/arq.ts": spelt(0x82), "Ren?/arq.ts": spelt(0xe9) }),
  });
  assert.deepEqual(Object.keys(rows), ["José", "René"]);
});

Deno.test("an archive that is unsafe, too big or broken is refused for its student alone", async () => {
  let deep = await zip({ "arq.ts": TS });
  for (let level = 0; level < LIMITS.depth; level++) deep = await zip({ "in.zip": deep });
  const many = Array.from({ length: LIMITS.files + 1 }, (_, at) => [`${at}.txt`, ""]);
  const rows = await rowsOf({
    "class.zip": await zip({
      "good/arq.ts": TS,
      "outer/../../escape.ts": TS,
      "up.tgz": await tarball({ "../escape.ts": TS }),
      "root.tgz": await tarball({ "/escape.ts": TS }),
      "link.tgz": await tarball({ "arq.ts": { type: "symlink", linkname: "../good/arq.ts" } }),
      "ziplink/arq.ts": ["../good/arq.ts", { unixMode: 0o120777 }],
      "deep.zip": deep,
      "many.tgz": await tarball(Object.fromEntries(many)),
      "big.zip": await zip({ zeros: new Uint8Array(LIMITS.megabytes * 2 ** 20 + 1) }),
      "cut.zip": deep.subarray(0, 60),
    }),
  });
  const expected = {
    good: /^arq.ts$/,
    outer: /^HELD; the path .* leaves its folder/,
    up: /^HELD; the path .* leaves its folder/,
    root: /^HELD; the path .* leaves its folder/,
    link: /^HELD; .*arq.ts is a link/,
    ziplink: /^HELD; arq.ts is a link/,
    deep: /^HELD; its archives are over 3 deep/,
    many: /^HELD; it has more than 2000 files/,
    big: /^HELD; it unpacks to more than 100 MB/,
    cut: /^HELD; cannot read cut.zip: /,
  };
  assert.deepEqual(Object.keys(rows), Object.keys(expected));
  for (const id in expected) assert.match(rows[id], expected[id]);
});

Deno.test("a lecturer's edits are kept, and a later download replaces a student's earlier one", async () => {
  using folder = folderWith({
    ...LAB,
    "class.zip": await zip({ "ann/arq.ts": TS, "ann/arq.c": C, "bob/arq.ts": TS, "notes.txt": "" }),
    "late.zip": await zip({ "ann/arq.ts": `${TS};`, "bob/arq.c": C }),
    "other-unpacked/mine.txt": "",
    "other/ann/arq.ts": TS,
  });
  const warnings = [], home = join(folder.path, "class-unpacked");
  assert.equal((await read(folder, ["class.zip"], warnings))[0].isHeld, true);
  assert.match(warnings.join(), /^notes.txt in .* is no student's$/);
  Deno.removeSync(join(home, "ann/arq.c"));
  const [mended] = await read(folder, ["class.zip"]);
  assert.deepEqual([mended.files, mended.notes], [["arq.ts"], ["edited since it was unpacked"]]);
  const [ann, bob] = await read(folder, ["class.zip", "late.zip"]);
  assert.match(ann.problem, /was edited, and the submission has changed/);
  assert.equal(folder.read("class-unpacked/ann/arq.ts"), TS);
  assert.deepEqual([bob.files, existsSync(join(home, "bob/arq.ts"))], [["arq.c"], false]);
  await assert.rejects(read(folder, ["other"]), /which this denet did not make/);
});
