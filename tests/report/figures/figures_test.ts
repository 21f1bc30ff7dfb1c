import assert from "node:assert/strict";
import { join } from "node:path";
import { simulate } from "../../../mod.ts";
import { growingPeriod, periodFor } from "../../../src/report/figures/periods.ts";
import { Spreadsheet } from "../../../src/report/figures/spreadsheet.ts";
import { fairnessOf } from "../../../src/report/figures/traffic.ts";
import { denet, folderWith, ROOT } from "../../support.ts";

const RENO = join(ROOT, "topologies/reno/RENO");
const NAME = '=A1,"x"<b>';

/** Host a measures -4 at 1 s, -2 at 2 s and -9 at 8 s, and counts 2 each time and 1 at the end. */
function measuring() {
  return folderWith({
    NET: 'compile = "p.ts"\nhost a { wan to b }\nhost b { }\n',
    "p.ts": `export default function (node) {
      if (node.name === "b") return;
      node.on("timer1", (value) => {
        node.measure(${JSON.stringify(NAME)}, value);
        if (node.getMacro("QUIET") !== "1") node.count("__proto__", 2);
      });
      node.on("periodic", () => node.count("periods"));
      node.on("shutdown", () => node.getMacro("QUIET") === "1" || node.count("__proto__"));
      for (const [at, value] of [[1, -4], [2, -2], [8, -9]]) node.startTimer("timer1", at * 1e6, value);
    }`,
  });
}

/** By heading. */
function columnsOf(csv: string) {
  const [head, ...lines] = csv.trimEnd().split("\n");
  const headings = head.match(/"(?:[^"]|"")*"|[^,]+/g)!.map((cell) =>
    cell.replace(/^"|"$/g, "").replaceAll('""', '"')
  );
  const rows = lines.map((line) => line.split(",").map((cell) => cell === "" ? null : +cell));
  for (const row of rows) assert.equal(row.length, headings.length);
  return Object.fromEntries(headings.map((name, at) => [name, rows.map((row) => row[at])]));
}

const sum = (values) => values.reduce((a, b) => a + b, 0);

function assertClose(actual, expected) {
  assert(Math.abs(actual - expected) <= 1e-9 * Math.abs(expected), `${actual} is not ${expected}`);
}

Deno.test("Jain's index runs from 1/n to 1", () => {
  const shares = [[3, 3, 3], [5, 0, 0, 0], [1, 3], [0, 0], []];
  assert.deepEqual(shares.map((each) => fairnessOf(each)), [1, 0.25, 0.8, undefined, undefined]);
});

Deno.test("default periods are round", () => {
  assert.deepEqual([1, 1e6, 6e7, 3.6e9].map(periodFor), [1, 1e4, 5e5, 2e7]);
  assert.deepEqual([0, 999e6, 1e9, 1e10].map(growingPeriod), [1e6, 1e6, 1e7, 1e8]);
});

Deno.test("the library sums up measurements, and records them on request", async () => {
  using folder = measuring();
  const topology = join(folder.path, "NET");
  const { measurements: [series, counter], records, samples } = await simulate(topology, "11s", {
    record: ["measurements"],
    sampleEvery: "3s",
  });
  assert.deepEqual(series, {
    ...{ name: NAME, node: "a", counter: false, count: 3, last: -9, min: -9, max: -2, mean: -5 },
    timeMean: (-4 - 2 * 6 - 9 * 3) / 10,
    points: [[1e6, -4], [2e6, -2], [8e6, -9]],
  });
  assert.deepEqual([counter.name, counter.counter, counter.last], ["__proto__", true, 7]);
  assert.deepEqual(samples.map(({ measurements }) => measurements[0].last), [-2, -2, -9]);
  const first = { type: "measured", time: 1e6, node: "a", name: NAME, value: -4, counter: false };
  assert.deepEqual([records[0], records.length], [first, 7]);
  assert.deepEqual((await simulate(topology, "11s")).records, []);
});

Deno.test("--csv has a row for each period, and --tables leaves the block alone", async () => {
  using folder = measuring();
  const run = (words) => denet(`-WTq ${words} NET`, { cwd: folder.path });
  const [plain, full, periodic, endless, clash] = await Promise.all([
    run("-e 10s -s"),
    run("-e 10s -s --tables --csv a.csv"),
    run("-e 10s -f 4s --csv b.csv"),
    run("--csv c.csv"),
    run("-e 10s --csv p.ts"),
  ]);
  assert(full.stdout.startsWith(`${plain.stdout}\nGoodput 0 bit/s\n`), full.stdout + full.stderr);
  assert.match(full.stdout, /^=A1,"x"<b> +a +-9 +-9 +-2 +-5 +-3.778 +3$/m);
  const fine = columnsOf(folder.read("a.csv"));
  assert.deepEqual([fine.seconds.length, fine.seconds[0], fine.seconds.at(-1)], [100, 0.1, 10]);
  assert.equal(sum(fine["measure:*:__proto__:count"]), 7);
  assert(!("measure:a:periods:count" in fine));

  assert.equal(periodic.code, 0);
  const coarse = columnsOf(folder.read("b.csv"));
  assert.deepEqual([coarse.seconds, coarse.format], [[4, 8, 10], [1, 1, 1]]);
  assert.deepEqual(
    ["last", "mean", "min", "max"].map((figure) => coarse[`measure:a:${NAME}:${figure}`]),
    [[-2, -9, -9], [-3, -9, null], [-4, -9, null], [-2, -9, null]],
  );
  assert.deepEqual(coarse["measure:a:__proto__:count"], [4, 2, 1]);

  assert.equal(endless.code, 0);
  assert.equal(columnsOf(folder.read("c.csv")).seconds.length, 9);
  assert.match(clash.stderr, /--csv would overwrite p.ts/);
});

Deno.test("the periods of --csv add up to --json, which is the library's too", async () => {
  using folder = folderWith();
  const words = ["-WTq", "-S0", "-e20s", "--workers=per-scope", "--json", "--csv=a.csv", RENO];
  const [{ stdout }, results] = await Promise.all([
    denet(words, { cwd: folder.path }),
    simulate(RENO, "20s"),
  ]);
  const { flows, links, fairness, measurements } = JSON.parse(stdout);
  assert.deepEqual([flows, links, fairness], [results.flows, results.links, results.fairness]);
  assert.deepEqual(measurements, results.measurements.map(({ points: _, ...rest }) => rest));
  const columns = columnsOf(folder.read("a.csv"));
  const bottleneck = links.find(({ node, to }) => node === "Left" && to === "Right");
  assert(bottleneck.drops > 0 && bottleneck.peakQueue === 20);
  assert.equal(sum(columns["link:Left>Right:drops"]), bottleneck.drops);
  for (const figure of ["utilisation", "meanQueue"]) {
    assertClose(sum(columns[`link:Left>Right:${figure}`]) / 100, bottleneck[figure]);
  }
  assert(Math.max(...columns["link:Left>Right:utilisation"]) <= 1);
  assertClose(sum(columns["flow:Ann>Cat:goodput"]) / 100, flows[0].goodput);
  assertClose(sum(columns["flow:Bob>Dan:goodput"]) / 50, flows[1].goodput);
  assert.equal(columns.fairness[25], 1, "a flow that has not started has no share");
});

Deno.test("a large network's lists are cut, and say by how much", async () => {
  using folder = folderWith({
    "protocol.ts": `export default function (node) {
      node.on("applicationReady", () => {
        node.readApplication();
        node.writePhysical(1, new Uint8Array(1 + node.number));
        node.measure("size", node.number);
        node.disableApplication();
      });
      node.enableApplication();
    }`,
  });
  const { stdout, stderr } = await denet("-WTq -e 5s -C protocol.ts --json --csv a.csv -r 1200", {
    cwd: folder.path,
  });
  const json = JSON.parse(stdout);
  for (const list of ["flows", "links", "measurements"]) {
    assert.deepEqual([json[list].length, json[`${list}Omitted`]], [1000, 200], list);
  }
  assert.equal(Math.min(...json.links.map(({ bytes }) => bytes)), 201, "the busiest are listed");
  assert.match(stderr, /a.csv has columns for only 100 of the /);
  assert.equal(Math.max(...columnsOf(folder.read("a.csv"))["measure:*:size:max"]), 1199);
});

Deno.test("a sheet too long to hold comes back whole, and obeys its limit", () => {
  using folder = folderWith();
  const sheet = new Spreadsheet(join(folder.path, "a.csv"));
  const rows = Array.from({ length: 70_000 }, (_, row) => row + 1 / 3);
  for (const row of rows) sheet.add(row < 60_000 ? [row] : [row, 1]);
  sheet.save(["a", "b"]);
  const { a, b } = columnsOf(folder.read("a.csv"));
  assert.deepEqual([a, sum(b)], [rows, 10_000]);
  assert.throws(() => new Spreadsheet("unused", 3).add([1234]), /--max-output/);
});

Deno.test("compare gives measurements as figures, and an unused counter as 0", async () => {
  using folder = measuring();
  const words =
    "compare -j 1 --seeds 2 -e 10s --vary QUIET=0,1 --save runs.jsonl --html a.html NET";
  const { stdout, stderr } = await denet(words, { cwd: folder.path });
  assert.match(stdout, /-5.00 ±0.00 +-3.78 ±0.00 +-2.00 ±0.00 +7.00 ±0.00\n/, stderr);
  assert(!folder.read("a.html").includes("<b>") && folder.read("a.html").includes(">-4</text>"));
  const merged = await denet("compare --merge --json runs.jsonl", { cwd: folder.path });
  assert.deepEqual(
    JSON.parse(merged.stdout).rows.map((row) => row["measure:a:__proto__:count"]),
    [{ mean: 7, ci95: 0 }, { mean: 0, ci95: 0 }],
  );
});
