import assert from "node:assert/strict";
import { join } from "node:path";
import { archiveEntries } from "../../../src/experiment/course/archives.ts";
import { patternOf } from "../../../src/experiment/mark/causes.ts";
import { storyFigure } from "../../../src/experiment/mark/diagram.ts";
import { stillHolds } from "../../../src/experiment/mark/saved_marks.ts";
import { countdown } from "../../../src/experiment/runs/countdown.ts";
import { folderWith, ROOT } from "../../support.ts";
import { command } from "../helpers.ts";
import { shipped } from "../mistakes.ts";
import { moodle, WORKSHEET, zip } from "./samples.ts";

const RIGHT = shipped("stopandwait/stopandwait.ts"), STARTER = shipped("labs/reliable/arq.ts");
const GIVEN = {
  "RELIABLE": shipped("labs/reliable/RELIABLE"),
  "arq.ts": STARTER,
  "rubric.ts": `export default { topology: "RELIABLE", seeds: 2, duration: "10s", tests: [
    { name: "loss", points: 4, figures: { messages: { atLeast: 1 } } },
    { name: "speed", points: 2, figures: { messages: { atLeast: 999 } } },
    { name: "early", points: 2, invariants: { LATE: () => ({ time }) => time > 0 ? "late" : undefined } },
  ] };`,
};
const COURSE = {
  ...Object.fromEntries(Object.entries(GIVEN).map(([name, text]) => [`handout/${name}`, text])),
  "private.ts": `import given from "./handout/rubric.ts";
    export default { ...given, topology: "handout/RELIABLE", tests: [...given.tests,
      { name: "SECRET", points: 2, hidden: true },
      { name: "own", points: 0, invariants: { MINE: () => ({ time }) => time > 0 ? "no" : undefined } }] };`,
  "export.csv": WORKSHEET,
};
const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

Deno.test("a download becomes a gradebook, and feedback whose commands work for the student", async () => {
  using folder = folderWith({
    ...COURSE,
    "changes.csv": "student,penalty,comment\n11,10%,Two days <late>\n",
    "download.zip": await zip({
      [`${moodle("Ann O'Neil", 11)}/lab.zip`]: await zip({ "my lab/arq.ts": RIGHT }),
      [`${moodle("José Ruiz", 12)}/arq.ts`]: STARTER,
    }),
    "late.zip": await zip({ [`${moodle("Ann O'Neil", 13)}/arq.ts`]: RIGHT }),
  });
  const mark = (more) =>
    command(
      `mark --protocols download.zip ${more} -S 70 --gradebook export.csv --grades upload.csv ` +
        "--adjustments changes.csv --feedback returned --junit out.xml --csv private.ts",
      folder.path,
    );
  const { code, stdout, stderr } = await mark("");
  assert.equal(code, 1, stderr);
  assert.match(
    stdout,
    /,format,student,files,notes,adjusted\nAnn O'Neil_11,6,10,.*,11,arq.ts,,5.4\n/,
  );
  assert.match(stderr, /No submission:\n +Ann O'Neil \(Participant 13\)/);
  const filled = WORKSHEET.replace("Submitted,,", "Submitted,27,").replace('late",,', 'late",0,');
  assert.equal(folder.read("upload.csv"), filled);
  assert.match(
    folder.read("out.xml"),
    /<testsuite .* time="[\d.]+">[^]*<system-out>4 of 4 points[^]*>0 of 2 points\n/,
  );
  assert.match(
    folder.read("returned.html"),
    /2 students: LATE[^]*href="returned\/Jos%C3%A9%20Ruiz_12.html#test-3"/,
  );
  const returned = await archiveEntries(Deno.readFileSync(join(folder.path, "returned.zip")), 1e6);
  assert.deepEqual(returned[1].path, [moodle("José Ruiz", 12), "feedback.html"]);

  const pages = () =>
    ["Ann O'Neil_11", "José Ruiz_12"].map((name) => folder.read(`returned/${name}.html`));
  const [ann, jose] = pages();
  assert.match(
    ann,
    /1 hidden test[^]*penalty of 10%[^]*Two days &#60;late[^]*meets the bar of at least 1\./,
  );
  for (const page of [ann, jose]) {
    assert.doesNotMatch(page, /unpacked|handout|private|SECRET|denet-test/);
  }
  const outputs = async (page, source) => {
    using copy = folderWith({ ...GIVEN, "arq.ts": source });
    let all = "";
    for (const [, line] of page.matchAll(/<pre>(denet (?!--pause).*)<\/pre>/g)) {
      const { code, stdout, stderr } = await command(unescaped(line), copy.path);
      assert.ok(code < 2 && !/cannot (open|find)/.test(stderr), stderr);
      all += stdout + stderr;
    }
    return all;
  };
  const [, messages] = /messages was ([\d.]+), and must/.exec(ann);
  assert.match(
    await outputs(ann, RIGHT),
    new RegExp(` ${Math.floor(messages)}(\\.\\d+)? ±[^]*LATE on seed 7`),
  );
  assert.match(await outputs(jose, STARTER), new RegExp(/ER_\w+/.exec(jose)[0]));

  const again = await mark("--protocols late.zip");
  assert.match(again.stderr, /resuming, with 2 already marked/);
  assert.equal(folder.read("upload.csv"), filled.replace("7.00", "30"));
  assert.deepEqual(pages(), [ann, jose]);
});

Deno.test("one student of a pattern is one row, and can be marked again alone", async () => {
  using folder = folderWith({
    ...GIVEN,
    "arq.c": "/* the starter */",
    "work/ann/arq.ts": RIGHT,
    "work/ann/arq.c": "/* the starter */",
    "work/ann/arq.o": "",
    "work/bob/arq.ts": STARTER,
  });
  const mark = (words) => command(`mark --csv --feedback back ${words}`, folder.path);
  const scores = ({ stdout }) => stdout.trim().split("\n").slice(1).map((row) => row.split(",")[1]);
  assert.deepEqual(scores(await mark("--protocols work/*/arq.* --save all.jsonl rubric.ts")), [
    "4",
    "0",
  ]);
  Deno.writeTextFileSync(join(folder.path, "work/bob/arq.ts"), RIGHT);
  await mark(`--protocol ${join("work", "bob", "arq.ts")} --save all.jsonl rubric.ts`);
  assert.match(folder.read("back/bob.html"), /bob has <b>4 of 8/);
  assert.deepEqual(scores(await mark("--merge all.jsonl")), ["4", "4"]);

  const one = await mark("--protocols work/ann --gradescope results.json rubric.ts");
  assert.equal(JSON.parse(folder.read("results.json")).score, 4, one.stderr);
  assert.equal((await mark("--protocols work/ann --gradescope none.json missing.ts")).code, 2);
  assert.match(JSON.parse(folder.read("none.json")).output, /did not finish/);
});

Deno.test("outputs never replace a download, a gradebook or a stranger's file", async () => {
  using folder = folderWith({
    ...COURSE,
    "c/ann/arq.ts": RIGHT,
    "c/bob/arq.ts": RIGHT,
    "notes.html": "mine",
  });
  const cases = {
    "--gradebook export.csv --grades export.csv": /would overwrite export.csv/,
    "--junit c/ann/arq.ts": /would change the download/,
    "--junit handout/arq.ts": /which is an input/,
    "--feedback notes": /notes.html, which denet did not make/,
    "--grades out.csv": /--grades needs --gradebook/,
  };
  for (const [words, complaint] of Object.entries(cases)) {
    const { code, stderr } = await command(`mark --protocols c ${words} private.ts`, folder.path);
    assert.equal(code, 2);
    assert.match(stderr, complaint);
  }
});

Deno.test("a figure that no run could give is the rubric's mistake, and a bare 20 is doubted", async () => {
  using folder = folderWith({
    ...GIVEN,
    "r.ts": `export default { topology: "RELIABLE", tests: [{ name: "t", points: 1,
      figures: { "flow:West>Z:goodput": { atLeast: 1 } } }] };`,
    "loss.ts": `export default { topology: "RELIABLE", seeds: 1, tests: [{ name: "t", points: 1,
      set: { probframeloss: 20 }, controls: ["1s set loss 30"] }] };`,
    "LIST": "host A { sendto = B, C, wan to B } host B { } host C { wan to B }",
  });
  const said = async (line) => (await command(line, folder.path)).stderr;
  assert.match(await said("mark r.ts"), /^r.ts:2:\d+: .*there is no node "Z"/);
  assert.match(await said("mark loss.ts"), /^loss.ts:2:.*did you mean 20%[^]*did you mean 30%/);
  assert.match(await said("-W -T -e 1ms --set probframeloss=20 RELIABLE"), /did you mean 20%/);
  assert.match(await said("-p LIST"), /several names need quotes, as in sendto = "B C"/);
  const vary = "compare --seeds 1 -e 1ms --vary probframeloss=1,10% --vary probframecorrupt=0,03";
  assert.match(await said(`${vary} RELIABLE`), /1 means one frame in 2;[^]*write 0.03/);
});

Deno.test("a saved hang or broken limit is tried again", async () => {
  const holds = (error) =>
    stillHolds({ sources: {}, marks: [{ score: 0, verdict: { evidence: { error } } }] }, {});
  assert.deepEqual(await Promise.all(["STALL", "HANG", "TIME_LIMIT"].map(holds)), [
    true,
    false,
    false,
  ]);
});

Deno.test("time spent suspended is given back", async () => {
  const order = [], clock = [0, 60_000];
  await new Promise((resolve) => {
    countdown(
      20,
      () => resolve(order.push("suspended")),
      () => clock.length > 1 ? clock.shift() : clock[0],
    );
    countdown(20, () => order.push("running"), () => 0);
  });
  assert.deepEqual(order, ["running", "suspended"]);
});

Deno.test({
  name: "a child that is stuck in an invariant ends with its killed parent",
  ignore: Deno.build.os === "windows",
  async fn() {
    // The child holds a lock for as long as it lives.
    using folder = folderWith({
      ...GIVEN,
      "lock": "",
      "loops.ts": `export default { LOOPS: () => () => {
        Deno.openSync("lock").lockSync(true); Deno.writeTextFileSync("stuck", String(Deno.pid)); for (;;); } };`,
    });
    const words = "check -j 1 --seeds 1 --invariants loops.ts RELIABLE".split(" ");
    const args = ["run", "-A", join(ROOT, "cli.ts"), ...words];
    const parent = new Deno.Command(Deno.execPath(), { args, cwd: folder.path }).spawn();
    const soon = async (test) => {
      for (let tries = 0; tries < 600; tries++) {
        if (await test()) return true;
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
      return false;
    };
    const isStuck = await soon(() => Deno.stat(join(folder.path, "stuck")).catch(() => false));
    parent.kill("SIGKILL");
    await parent.status;
    using lock = Deno.openSync(join(folder.path, "lock"));
    const hasEnded = await soon(() => lock.tryLock(true));
    if (!hasEnded) Deno.kill(Number(folder.read("stuck")), "SIGKILL");
    assert.ok(isStuck && hasEnded);
  },
});

Deno.test("stories that differ only in their particulars have one pattern", () => {
  const story = (a, b, n) =>
    `message ${n} was late; as for message ${n}, ${a} wrote it at 1.${n} s (w/arq.c:${n}), and ${b} dropped it`;
  for (const sentence of [story("West", "East", 3), story("East", "West", 41)]) {
    assert.equal(patternOf(sentence, ["West", "East"]), "A wrote it, and B dropped it");
  }
});

Deno.test("lanes are in the topology's order, whoever acts first", () => {
  const timeline = [{ node: "East", text: "a" }, { node: "West", text: "b" }];
  assert.match(storyFigure(timeline, { title: "d" }, ["West", "East"]), />West<[^]*>East</);
});
