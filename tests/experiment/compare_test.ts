import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { simulate } from "../../mod.ts";
import { CLI, denet, spawnDenet } from "../support.ts";
import { command, lacks, project, withoutOurScript } from "./helpers.ts";
import { MISTAKES, shipped, STOP_AND_WAIT } from "./mistakes.ts";

function assertNear(actual: number, expected: number, tolerance: number, what = "") {
  assert(Math.abs(actual / expected - 1) <= tolerance, `${what}: ${actual} is not ${expected}`);
}

Deno.test("the three protocols follow the textbook's curves", async () => {
  const { stdout } = await command(
    "compare --protocols topologies/{stopandwait,gobackn,selectiverepeat}/*.ts " +
      "--vary probframeloss=0,4,2 --seeds 4 -e 3m --json bench/TEXTBOOK",
  );
  const { rows } = JSON.parse(stdout);
  assert.equal(rows.length, 9);
  for (const { protocol, vary, efficiency, goodput } of rows) {
    const p = vary.probframeloss === "0" ? 0 : 2 ** -vary.probframeloss;
    const window = protocol.includes("stopandwait") ? 1 : 7;
    const useful = protocol.includes("gobackn") ? (1 - p) / (1 - p + window * p) : (1 - p) ** 2;
    const what = `${protocol} at ${p}`;
    assertNear(efficiency.mean, 100 * useful * 1000 / 1014, 0.03, what);
    const ideal = 2 * window * useful * 8000 / 0.2002;
    if (window === 1 || p === 0) assertNear(goodput.mean, ideal, 0.03, what);
    else assert(goodput.mean < ideal && goodput.mean > ideal / 2, what);
  }
});

Deno.test("the figures are those of single runs on the same seeds, macros included", async () => {
  const topology = "topologies/gobackn/GOBACKN";
  const { stdout } = await command(
    `compare --vary WINDOW=2..3 -S 5 --seeds 2 -e 1m --json ${topology}`,
  );
  const [, row] = JSON.parse(stdout).rows;
  const [a, b] = await Promise.all(
    [5, 6].map((seed) =>
      simulate(topology, "1m", { seed, define: { WINDOW: 3 }, record: ["messages"] })
    ),
  );
  assert.deepEqual(row.vary, { WINDOW: "3" });
  assertNear(row.goodput.mean, (a.goodput + b.goodput) / 2, 1e-12);
  assertNear(row.goodput.ci95, 12.7062 * Math.abs(a.goodput - b.goodput) / 2, 1e-5);
  assert.equal(row.frames.mean, (a.framesTransmitted + b.framesTransmitted) / 2);
  const [first, second] = [a, b].map(({ records }) => {
    const times = records.flatMap((r) => r.type === "delivered" ? r.time - r.created : []);
    return times.sort((x, y) => x - y).find((_, rank) => rank + 1 >= 0.95 * times.length)!;
  });
  assert.equal(row.deliveryP95.mean, (first + second) / 2);
});

Deno.test("C and TypeScript get one profile", async () => {
  const { code, stdout, stderr } = await command(
    "compare --protocol stopandwait.c --protocol topologies/stopandwait/stopandwait.ts " +
      "--seeds 2 -e 1m -j 1 topologies/c/stopandwait/STOPANDWAIT",
  );
  assert.equal(code, 0, stderr);
  assert.match(stderr, /profiles 3.4 and standard; all use standard/);
  assert.match(stdout, /^stopandwait.c +[\d.]+ ±[\d.]+[^]*with profile standard/m);
});

Deno.test("failed runs are counted, left out and replayable, and names stay text", async () => {
  const name = "@SUM(1) <img src=x>.ts";
  using folder = project({ [name]: MISTAKES["no_sequence.ts"].source });
  const { code, stdout } = await denet([
    ...["compare", "--protocol", name, "--set", "probframecorrupt=0", "--seeds", "3", "-j", "1"],
    ...["--vary", "probframeloss=0,2", "--csv", "--html", "page.html", "NET"],
  ], { cwd: folder.path });
  assert.equal(code, 1);
  const [, clean, lossy] = stdout.split("\n");
  assert(clean.startsWith(`'${name},0,3,0,`), clean);
  assert(lossy.startsWith(`'${name},2,0,3,,,`), lossy);

  const page = withoutOurScript(folder.read("page.html"));
  assert.doesNotMatch(page, /<img|<script|NaN|undefined|(src|href)="(?!data:)/);
  const saved = [...page.matchAll(/download="\w+.svg" href="data:image\/svg\+xml;base64,(.*?)"/g)];
  assert.equal(saved.length, 8);
  for (const [, data] of saved) {
    assert(page.includes(new TextDecoder().decode(Uint8Array.fromBase64(data))));
  }
  const replay = /<pre>(denet -W.*)<\/pre>/.exec(page)![1]
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  assert.match((await command(replay, folder.path)).stderr, /ER_DUPLICATEMSG/);
});

Deno.test({
  name: "shards spread by GNU parallel merge to the unsharded result",
  ignore: lacks("parallel"),
  async fn() {
    using folder = project();
    const sweep = "compare -j 1 --vary probframeloss=2,3 --seeds 5 -e 30s NET";
    const words = [Deno.execPath(), "run", "-A", CLI, ...sweep.split(" "), "--shard", "{}/3"];
    const args = ["--will-cite", "--quote", ...words, ":::", "1", "2", "3"];
    const [spread, whole] = await Promise.all([
      new Deno.Command("parallel", { args, cwd: folder.path }).output(),
      command(`${sweep} --json`, folder.path),
    ]);
    assert(spread.success, new TextDecoder().decode(spread.stderr));
    const merge = (...shards: number[]) =>
      command(
        `compare --merge --json ${shards.map((n) => `shard-${n}-of-3.jsonl`).join(" ")}`,
        folder.path,
      );
    const [all, some] = await Promise.all([merge(3, 1, 2, 1), merge(1, 3)]);
    assert.equal(JSON.parse(whole.stdout).rows[1].runs, 5);
    assert.equal(all.stdout, whole.stdout);
    assert.equal(some.code, 2);
    assert.match(some.stderr, /3 of the 10 runs are missing; run --shard 2\/3/);
  },
});

Deno.test("a sweep that is killed resumes, unless its protocol has changed", async () => {
  using folder = project();
  const launch = { cwd: folder.path, env: { DENET_CACHE: join(folder.path, "cache") } };
  const sweep = "compare -j 1 --seeds 60 -e 10m --csv NET".split(" ");
  const sweeps = join(folder.path, "cache", "sweeps");
  const journals = () => existsSync(sweeps) ? [...Deno.readDirSync(sweeps)] : [];
  const lines = () =>
    journals().flatMap(({ name }) => folder.read(`cache/sweeps/${name}`).split("\n"));

  const child = spawnDenet(sweep, launch);
  const ended = child.output();
  let running = true;
  ended.then(() => running = false);
  while (running && lines().length < 5) await sleep(5);
  child.kill("SIGKILL");
  await ended;
  Deno.writeTextFileSync(join(sweeps, journals()[0].name), '{"run":59,"figu', { append: true });

  const [resumed, fresh] = await Promise.all([
    denet(sweep, launch),
    denet([...sweep, "--save", "runs.jsonl"], launch),
  ]);
  assert.match(resumed.stderr, /resuming, with \d+ runs already done/);
  assert.equal(resumed.stdout, fresh.stdout);
  assert.deepEqual(journals(), []);

  const saved = folder.read("runs.jsonl");
  Deno.writeTextFileSync(join(folder.path, "stopandwait.ts"), `${shipped(STOP_AND_WAIT)}// new`);
  const stale = await denet([...sweep, "--save", "runs.jsonl"], launch);
  assert.equal(stale.code, 2);
  assert.match(stale.stderr, /runs.jsonl holds the runs of other options, other source files/);
  assert.equal(folder.read("runs.jsonl"), saved);
});

Deno.test("a child process ends with its parent's pipe, even in an endless loop", async () => {
  using folder = project({ "stopandwait.ts": "export default function () { while (true); }" });
  const child = spawnDenet(["--serve-runs"], { cwd: folder.path, stdin: "" });
  const input = child.stdin.getWriter();
  const job = {
    task: "measure",
    setup: { settings: [], operands: ["NET"] },
    limits: { run: 0, handler: 0, memory: 2 ** 30 },
  };
  await input.write(new TextEncoder().encode(`${JSON.stringify({ job, secret: "" })}\n`));
  await sleep(1000);
  await input.close();
  const { code, stdout } = await child.output();
  assert.deepEqual([code, stdout.length], [0, 0]);
});
