import assert from "node:assert/strict";
import { join } from "node:path";
import { archiveEntries } from "../../src/experiment/course/archives.ts";
import { RELIABLE } from "../experiment/classes.ts";
import { moodle, zip } from "../experiment/course/samples.ts";
import { CLI, denet, paste, POSIX, ROOT } from "../support.ts";
import { type Block, blocksOf, followPages, readPage } from "./pages.ts";

const [LAB, MARKING, RECIPES, ...OTHERS] = ["lab", "marking", "recipes", "README", "sandbox"]
  .map((name) => `docs/teach/${name}.md`);

const source = (name: keyof typeof RELIABLE) => RELIABLE[name][0] as string;
const RIGHT = source("right.ts"), NO_CHECKSUM = source("no_checksum.ts");

const DOWNLOAD = {
  [`${moodle("student1", 101)}/arq.ts`]: RIGHT,
  [`${moodle("student2", 102)}/arq.ts`]: NO_CHECKSUM,
  [`${moodle("student3", 103)}/first.ts`]: source("no_window.ts"),
  [`${moodle("student3", 103)}/second.ts`]: RIGHT,
};

/** What the lecturer brings: a solution, a layer, and what the learning systems give. */
const FILES = {
  "solution.ts": RIGHT,
  "framing.c": "int framed_size(int size) { return size + 4; }\n",
  "submissions.zip": await zip(DOWNLOAD),
  "late.zip": await zip({ [`${moodle("student4", 104)}/arq.ts`]: source("starter.ts") }),
  "export.csv": "Identifier,Full name,Grade,Maximum grade,Last modified (grade)\n" +
    [1, 2, 3, 4, 5].map((n) => `Participant 10${n},student${n},,100.00,-\n`).join(""),
  "canvas.zip": await zip({
    "student1_101_9001_arq.ts": RIGHT,
    "student2_102_9002_arq-1.ts": NO_CHECKSUM,
  }),
  "canvas.csv": [
    "Student,ID,SIS Login ID,Section,Lab 1 (71),Lab 2 (72)",
    "    Points Possible,,,,20.00,20.00",
    "student1,101,student1,A,,",
    "student2,102,student2,A,,",
    "",
  ].join("\n"),
  "work/student1/arq.ts": RIGHT,
  "work/student2/arq.ts": NO_CHECKSUM,
};

/** Only the solution gets full marks, and a student with no score makes the status 2. */
function statusOf(command: string, shown: string) {
  if (command.includes("--protocols")) return shown.includes("?/12") ? 2 : 1;
}

const read = (...path: string[]) => Deno.readTextFileSync(join(...path));

async function namesIn(archive: string) {
  return (await archiveEntries(Deno.readFileSync(archive), 1e7)).map(({ path }) => path.join("/"));
}

/** Checks what the prose says between the commands, and does what it tells the reader to. */
async function besideMarking({ kind, text }: Block, cwd: string) {
  if (kind === "text") assert.deepEqual(text.trimEnd().split("\n"), Object.keys(DOWNLOAD));
  if (text.includes("?/12")) {
    const quoted = readPage(MARKING).match(/(?<=^> ).*/gm)!.join(" ");
    const page = read(cwd, "returned/student2_102.html");
    assert.ok(page.includes(quoted), page);
    assert.match(page, /At arq\.ts:\d+[^]*<pre>denet .* RELIABLE<\/pre>/);
    assert.match(read(cwd, "returned.html"), /1 student: ER_CORRUPTFRAME/);
    Deno.removeSync(join(cwd, "submissions-unpacked/student3_103/second.ts"));
  } else if (text.includes("export.csv")) {
    assert.match(read(cwd, "returned/student4_104.html"), /penalty of 10%[^]*two days late/);
    assert.deepEqual(
      await namesIn(join(cwd, "returned.zip")),
      [1, 2, 3, 4].map((n) => `${moodle(`student${n}`, 100 + n)}/feedback.html`),
    );
  } else if (text.includes("canvas.csv")) {
    assert.match(read(cwd, "upload.csv"), /^student1,.*,20,\nstudent2,.*,15,$/m);
    assert.equal((await namesIn(join(cwd, "returned-canvas.zip"))).length, 2);
  }
}

Deno.test("a lecturer can follow the pages from choosing a lab to the gradebook", async () => {
  const commands = await followPages([LAB, MARKING, ...OTHERS], {
    files: FILES,
    statusOf,
    afterBlock: besideMarking,
  });
  assert.ok(commands.includes("cat upload.csv"));
});

/** Runs both scripts, with a folder in place of /autograder and the checkout as the executable. */
async function gradescope(cwd: string) {
  const home = join(cwd, "autograder");
  const prepared = await paste(
    `set -e
    mkdir -p autograder/source autograder/submission autograder/results
    cp -R lab private.ts autograder/source
    cp work/student2/arq.ts autograder/submission`,
    cwd,
  );
  assert.equal(prepared.code, 0, prepared.stderr);
  Deno.writeTextFileSync(
    join(home, "source/denet"),
    `#!/bin/sh\nexec "${Deno.execPath()}" run -A --quiet "${CLI}" "$@"\n`,
  );
  for (const script of ["setup.sh", "run_autograder"]) {
    const { code, stderr } = await paste(read(cwd, script).replaceAll("/autograder", home), cwd);
    assert.equal(code, 0, stderr);
  }
  const { score, tests } = JSON.parse(read(home, "results/results.json"));
  assert.equal(score, 9);
  assert.equal(tests.at(-1).visibility, "after_published");
}

/** Runs the job's last step in the lab, first as it is handed out and then with a solution. */
async function workflow(text: string, cwd: string) {
  const { name, version } = JSON.parse(read(ROOT, "package.json"));
  const [install, mark] = text.match(/(?<=- run: ).*/g)!;
  assert.equal(install, `npm install -g ./${name}-${version}.tgz`);
  const lab = join(cwd, "lab"), starter = read(lab, "arq.ts");
  assert.equal((await paste(mark, lab)).code, 1);
  Deno.writeTextFileSync(join(lab, "arq.ts"), RIGHT);
  assert.equal((await paste(mark, lab)).code, 0);
  Deno.writeTextFileSync(join(lab, "arq.ts"), starter);
}

async function layer(cwd: string) {
  Deno.removeSync(join(cwd, "framing.c"));
  const compile = /`(compile = .*?)`/.exec(readPage(RECIPES))![1];
  Deno.writeTextFileSync(join(cwd, "LAYERED"), `${compile}\nhost A { wan to B }\nhost B { }\n`);
  Deno.writeTextFileSync(
    join(cwd, "arq.c"),
    `#include <cnet.h>
    int framed_size(int size);
    EVENT_HANDLER(reboot_node) { printf("framed %d\\n", framed_size(1)); }\n`,
  );
  const { stdout, stderr } = await denet("-W -T --echo -e 1s LAYERED", { cwd });
  assert.match(stdout + stderr, /framed 5/);
}

Deno.test("the other recipes work, as far as they can without their services", POSIX, async () => {
  const tried: string[] = [];
  await followPages([LAB, RECIPES], {
    files: FILES,
    statusOf,
    async afterBlock({ place, kind, file, text }, cwd) {
      if (file === "run_autograder") await gradescope(cwd);
      else if (kind === "yaml") await workflow(text, cwd);
      else if (text.includes("-J")) await layer(cwd);
      else if (file !== "setup.sh") return;
      tried.push(place);
    },
  });
  const scripts = blocksOf(RECIPES).filter(({ file, text }) => file || text.includes("-J"));
  assert.deepEqual(tried, scripts.map(({ place }) => place));
});
