import assert from "node:assert/strict";
import { pageNames } from "../../src/experiment/mark/page_names.ts";
import { denet } from "../support.ts";
import { command, project, withoutOurScript } from "./helpers.ts";
import { changed, MISTAKES, shipped, STOP_AND_WAIT } from "./mistakes.ts";

const START = "node.enableApplication();\n}";
const rubricOf = (...tests) =>
  `export default {\n  topology: "NET", seeds: 2, duration: "20s",\n  tests: [\n${
    tests.join(",\n")
  }\n] };`;

const CLASS = {
  "rubric.ts": rubricOf(
    `{ name: "perfect", points: 1, set: { probframeloss: 0, probframecorrupt: 0 } }`,
    `{ name: "=lossy<b>", points: 2 }`,
    `{ name: "scale", points: 4, set: { probframeloss: 0, probframecorrupt: 0 },
       figures: { incorrect: { from: 3, to: -1 }, messages: { atLeast: 1 } } }`,
    `{ name: "own", points: 2, set: { probframeloss: 0, probframecorrupt: 0 },
       score: ({ seed, records, nodes }) =>
         records.some(({ type }) => type === "delivered") && nodes.Perth && seed === 0 || "an odd seed" }`,
    `{ name: "SECRET", points: 1, hidden: true, controls: ["7s set loss 2"] }`,
  ),
  "work/ann/arq.ts": shipped(STOP_AND_WAIT),
  "work/bob/arq.ts": MISTAKES["no_sequence.ts"].source,
  "work/cat/ARQ.txt": "",
  "work/dan/arq.ts": `export { default } from "../ann/arq.ts";`,
  "work/eve/arq.ts":
    `import rubric from "../../rubric.ts"; export default () => { throw JSON.stringify(rubric); };`,
};
const EVERYONE = "--protocols work/*/arq.ts";

Deno.test("a class gets partial credit, a row each, and pages that keep their secrets", async () => {
  using folder = project(CLASS);
  const reports = "--csv --junit out.xml --feedback back";
  const { code, stdout } = await command(`mark ${EVERYONE} ${reports} rubric.ts`, folder.path);
  assert.equal(code, 1);
  const rows = stdout.replaceAll("\\", "/").trim().split("\n");
  assert.deepEqual(rows.map((row) => row.split(",", 8).join(" ")), [
    "protocol score maximum perfect '=lossy<b> scale own SECRET",
    "work/ann/arq.ts 8 10 1 2 3 1 1",
    "work/bob/arq.ts 5 10 1 0 3 1 0",
    "work/cat 0 10 0 0 0 0 0",
    "work/dan/arq.ts 0 10 0 0 0 0 0",
    "work/eve/arq.ts 0 10 0 0 0 0 0",
  ]);
  assert.match(rows[3], /work.cat has no arq.ts; it holds ARQ.txt",1$/);
  for (const row of rows.slice(4)) {
    assert.match(row, /cannot be built from the rubric, or another's/);
  }
  assert.match(folder.read("out.xml"), /<testsuites tests="25" failures="6" errors="15">/);

  const pages = ["ann", "bob", "cat", "dan", "eve"].map((name) =>
    withoutOurScript(folder.read(`back/${name}.html`))
  );
  assert.match(pages[0], /7 of 9[^]*On seed 1, an odd seed/);
  assert.match(pages[1], /ER_DUPLICATEMSG[^]*wrote another copy[^]*<svg[^]*sends ack seq=0/);
  for (const page of pages) assert.doesNotMatch(page, /SECRET|7s set|lossy<b>|<script|https?:/);
  assert.doesNotMatch(pages[1], /\bann\b/);
});

Deno.test("marks are the same for any -j, in shards, and when resumed", async () => {
  using folder = project(CLASS);
  const mark = (options) => command(`mark ${options}`, folder.path);
  const whole = await mark(`${EVERYONE} -j 1 --json --save all.jsonl rubric.ts`);
  for (const shard of ["1/2", "2/2"]) await mark(`${EVERYONE} -j 3 --shard ${shard} rubric.ts`);
  const merged = await mark("--merge --json shard-2-of-2.jsonl shard-1-of-2.jsonl");
  assert.equal(JSON.parse(whole.stdout).protocols.length, 5);
  assert.equal(merged.stdout, whole.stdout);
  assert.match((await mark("--merge shard-2-of-2.jsonl")).stderr, /3 of the 5 marks are missing/);

  Deno.writeTextFileSync(`${folder.path}/work/bob/arq.ts`, shipped(STOP_AND_WAIT));
  const resumed = await mark(`${EVERYONE} --json --save all.jsonl rubric.ts`);
  assert.match(resumed.stderr, /resuming, with 1 already marked/);
  assert.equal(JSON.parse(resumed.stdout).protocols[1].score, 8);
});

Deno.test("a module of hidden tests is as secret as the rubric that imports it", async () => {
  using folder = project({
    "secret.ts": `export default { name: "SECRET", points: 1, hidden: true };`,
    "rubric.ts": `import secret from "./secret.ts"; ${
      rubricOf(`{ name: "a", points: 1 }`, "secret")
    }`,
    "work/arq.ts":
      `import secret from "../secret.ts"; export default () => { throw secret.name; };`,
  });
  await command("mark --protocol work/arq.ts --feedback back rubric.ts", folder.path);
  assert.match(folder.read("back/arq.ts.html"), /cannot be built from the rubric/);
  assert.doesNotMatch(folder.read("back/arq.ts.html"), /SECRET/);
});

Deno.test("Gradescope's results are written for one submission", async () => {
  using folder = project(CLASS);
  await command("mark --protocol work/bob/arq.ts --gradescope results.json rubric.ts", folder.path);
  const { score, tests } = JSON.parse(folder.read("results.json"));
  assert.equal(score, 5);
  assert.deepEqual(tests[0], {
    name: "perfect",
    score: 1,
    max_score: 1,
    status: "passed",
    output: "",
    visibility: "visible",
  });
  assert.deepEqual([tests[4].status, tests[4].visibility], ["failed", "after_published"]);
  assert.match(tests[1].output, /ER_DUPLICATEMSG[^]*To replay it/);
  const clash = await command("mark --gradescope rubric.ts rubric.ts", folder.path);
  assert.deepEqual([clash.code, folder.read("rubric.ts")], [2, CLASS["rubric.ts"]]);
});

Deno.test("a mistake in a rubric is reported with its line before anything runs", async () => {
  const mistakes = [
    [`pionts: 1`, /unknown field "pionts"; did you mean "points"/],
    [`points: "3"`, /points must be a number from 0, not "3"/],
    [`points: 1, duration: "5 parsecs"`, /duration/],
    [`points: 1, duration: 60`, /with a unit/],
    [`points: 1, controls: ["21s crash Perth"]`, /comes after the end, at 20s/],
    [`points: 1, topology: "NOWHERE"`, /cannot open NOWHERE/],
    [`points: 1, set: { bandwith: "1Mbps" }`, /did you mean "bandwidth"/],
    [`points: 1, controls: ["5s crash Hobart"]`, /Hobart/],
    [`points: 1, figures: { godput: { atLeast: 1 } }`, /did you mean "goodput"/],
    [`points: 1, figures: { goodput: { from: 1 } }`, /must be \{ atLeast \}/],
    [`points: 1, invariants: { A: () => nothing }`, /nothing is not defined/],
    [`points: 1, seeds: nobody`, /nobody is not defined/],
    [`points: 1 seeds: 1`, /Expected/],
  ];
  using folder = project(Object.fromEntries(mistakes.map(([fields], at) => [
    `${at}.ts`,
    rubricOf(`{ name: "first", points: 1, seeds: 1 }`, `{ name: "second",\n${fields} }`),
  ])));
  for (const [at, [, complaint]] of mistakes.entries()) {
    const { code, stdout, stderr } = await command(`mark ${at}.ts`, folder.path);
    assert.deepEqual([code, stdout], [2, ""], stderr);
    assert.match(stderr, new RegExp(`^${at}\\.ts:6:\\d+: `));
    assert.match(stderr, complaint);
  }
});

Deno.test("a rubric's function that throws costs nobody anything, and stops no other", async () => {
  using folder = project({
    "rubric.ts": rubricOf(
      `{ name: "a", points: 1, score({ records }) { console.log("looking");\nreturn records.find(({ name }) => name).value; } }`,
    ),
    "work/measures.ts": changed(STOP_AND_WAIT, [START, `node.measure("x", 0.5); ${START}`]),
    "work/silent.ts": shipped(STOP_AND_WAIT),
  });
  const { code, stdout, stderr } = await command(
    "mark --csv --protocols work/* rubric.ts",
    folder.path,
  );
  assert.equal(code, 2);
  assert.match(stdout, /measures.ts,0.5,1,0.5,.*\n.*silent.ts,,1,,/);
  assert.match(
    stderr,
    /^rubric.ts:5:\d+: TypeError[^]*failed on 1 protocol, first on work.silent.ts/,
  );
});

Deno.test("a rubric's function that never returns is not charged to the submission", async () => {
  using folder = project({
    "rubric.ts": rubricOf(
      `{ name: "a", points: 1, seeds: 1, score() { Deno.writeTextFileSync("stuck", ""); for (;;); } }`,
    ),
    // Ends the wait for an answer as soon as the function is running.
    "impatient.js": `const later = setTimeout;
      globalThis.setTimeout = (work, delay) => delay < 120_000 ? later(work, delay) : setInterval(
        () => Deno.stat("stuck").then(work, () => {}), 20);`,
  });
  const { code, stdout, stderr } = await denet("mark --csv rubric.ts", {
    cwd: folder.path,
    denoFlags: ["--preload", "./impatient.js"],
  });
  assert.equal(code, 2);
  assert.match(stdout, /\n[^,]*,,1,,/);
  assert.match(stderr, /^rubric.ts: .*a function that never returns/);
});

Deno.test("a broken invariant has its own name, time, shrunk story and replay", async () => {
  using folder = project({
    "stopandwait.ts": changed(STOP_AND_WAIT, [/console.log\(`timeout.*/, `node.count("retries");`]),
    "rules.ts": `export default {
      RETRIED: () => (record) =>
        record.type === "measured" ? record.node + " sent a frame again" : undefined,
    };`,
    "late.ts":
      `export default { LATE: () => ({ type, time }) => type === "tick" && time > 2e6 ? "late" : undefined };`,
  });
  const { code, stdout } = await command(
    "check --json --seeds 3 -e 1m --invariants rules.ts NET",
    folder.path,
  );
  const { error, time, sentence, trigger, timeline, replay } =
    JSON.parse(stdout).protocols[0].evidence;
  assert.deepEqual([code, error], [1, "RETRIED"]);
  assert.match(sentence, /^at [\d.]+ s, (Perth|Sydney) sent a frame again$/);
  assert.match(trigger, /^it fails when just the \w+ frame from \w+ is/);
  assert(timeline.some((entry) => entry.time === time && /counts retries = 1/.test(entry.text)));
  const again = await command(replay.replace("check", "check --json"), folder.path);
  assert.equal(JSON.parse(again.stdout).protocols[0].evidence.time, time);

  const late = await command("check --seeds 1 --invariants late.ts NET", folder.path);
  assert.match(late.stdout, /^FAIL NET: LATE on seed 0.*\n\nAt 3 s, late\./);
});

Deno.test("pages get names that differ, and stay inside their folder", () => {
  const protocols = [
    "w/Ann/a.c",
    "w/ann/a.c",
    "w/../a.c",
    "w/o'neil $x/a.c f.o",
    "w/con",
    "w/-f/a.c",
  ];
  assert.deepEqual(
    pageNames(protocols),
    ["Ann", "ann%-2", "%2e.", "o'neil $x", "%63on", "%2df"].map((name) => `${name}.html`),
  );
  assert.deepEqual(pageNames(["w/a.c", "w/b.c"]), ["a.c.html", "b.c.html"]);
});

Deno.test("a test that asks for the search finds what its seeds miss", async () => {
  const rare = `set: { probframeloss: "0.01%", probframecorrupt: 0 }`;
  using folder = project({
    "rubric.ts": rubricOf(
      `{ name: "seeds", points: 1, ${rare} }`,
      `{ name: "search", points: 1, search: true, ${rare} }`,
    ),
    "work/arq.ts": MISTAKES["no_sequence.ts"].source,
  });
  const { stdout } = await command("mark --json --protocols work/*.ts rubric.ts", folder.path);
  assert.deepEqual(JSON.parse(stdout).protocols[0].tests.map(({ score }) => score), [1, 0]);
});

Deno.test("long stalls end a test's seeds early, alike for any -j", async () => {
  using folder = project({
    "rubric.ts": rubricOf(`{ name: "stalls", points: 1, seeds: 9 }`),
    "work/busy.ts": `export default (node) => {
      node.on("applicationReady", () => { node.readApplication(); node.disableApplication(); });
      node.on("timer1", () => node.startTimer("timer1", 10_000));
      node.startTimer("timer1", 1);
      node.enableApplication();
    };`,
  });
  const counts = [];
  for (const jobs of [1, 3]) {
    await command(`mark -j ${jobs} --feedback back --protocols work/*.ts rubric.ts`, folder.path);
    const [{ name }] = Deno.readDirSync(`${folder.path}/back`);
    counts.push(folder.read(`back/${name}`).match(/STALL on seed \d+; (\d) of \1 runs failed/)[1]);
  }
  assert.equal(counts[0], counts[1]);
  assert(counts[0] > 1 && counts[0] < 9, counts[0]);
});
