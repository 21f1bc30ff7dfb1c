import assert from "node:assert/strict";
import { join } from "node:path";
import { ALL_OPTIONS } from "../../src/cli/settings/options.ts";
import { sourceOf, TWO_HOSTS } from "../simulate.ts";
import { denet, folderWith, ROOT } from "../support.ts";

const STOP_AND_WAIT = "topologies/stopandwait/STOPANDWAIT";

const TICKER = sourceOf((node) => {
  node.on("timer1", () => {
    node.print("tick ");
    console.log(node.now / 1e6, { from: node.address });
    node.startTimer("timer1", 1_000_000);
  });
  node.startTimer("timer1", 1_000_000);
});

Deno.test("the old FAQ's pipeline gives 300 efficiencies", async () => {
  const { stdout } = await denet(`-W -T -M 5 -s -f 1 ${STOP_AND_WAIT}`);
  const values = stdout.split("\n").filter((line) => line.includes("Efficiency")).map((line) =>
    line.split(":")[1]
  );
  assert.equal(values.length, 300);
  assert.ok(values.every((value) => /^ \d+\.\d\d$/.test(value)));
});

Deno.test("statistics have cnet's layout, in total, per period and as changes", async () => {
  using folder = folderWith({ NET: `${TWO_HOSTS} router r { wan to b }`, "protocol.ts": TICKER });
  const run = async (flags: string) =>
    (await denet(`-WT ${flags} NET`, { cwd: folder.path })).stdout;
  const block = (time: number, events: number, reboots: number, timers: number) =>
    `Simulation time                     : ${time}\nEvents raised                       : ${events}\n` +
    (reboots ? `EV_REBOOT                           : ${reboots}\n` : "") +
    `EV_TIMER1                           : ${timers}\n`;
  const heading = "2 hosts, 1 router, 0 mobiles, 0 accesspoints\n";
  assert.equal(
    await run("-s -f 2500ms -e 5s"),
    block(2.5e6, 9, 3, 6) + block(5e6, 15, 3, 12) + heading + block(5e6, 16, 3, 13),
  );
  assert.equal(
    await run("-i -f 2500ms -e 5s"),
    block(2.5e6, 9, 3, 6) + block(2.5e6, 6, 0, 6) + block(0, 1, 0, 1).replace(/^.*\n/, ""),
  );
  assert.equal(
    await run("-s -f 6e -e 10e"),
    block(1_000_002, 6, 3, 3) + heading + block(3e6, 10, 3, 7),
  );
  assert.equal((await run("-z -e 1s")).split("\n").length, 1 + 15 + 26 + 1);
  assert.equal(await run("-f 1s -e 5s"), "");
  const json = JSON.parse(await run("--json -S 4 -e 5s"));
  assert.deepEqual([json.format, json.seed, json.profile, json.events, json.eventCounts.timer1], [
    1,
    4,
    "standard",
    16,
    13,
  ]);
});

Deno.test("node text goes to files and, on request, to standard error, but never to standard output", async () => {
  using folder = folderWith({
    NET: 'host a { address = 258, wan to b } host b { outputfile = "own-%02i-%I" }',
    "protocol.ts": TICKER,
  });
  const silent = await denet("-WT -e 2500ms -o log NET", { cwd: folder.path });
  assert.deepEqual([silent.stdout, silent.stderr], ["", ""]);
  assert.equal(folder.read("log.a"), "tick 1 { from: 258 }\ntick 2 { from: 258 }\n");
  assert.equal(folder.read("own-01-0.0.0.1"), "tick 1 { from: 1 }\ntick 2 { from: 1 }\n");
  const echoed = await denet("-WTq --echo -e 1500ms -o missing/x NET", { cwd: folder.path });
  assert.match(
    echoed.stderr,
    /^cnet: cannot create missing.x\.a: no such file.*\na: tick 1 { from: 258 }\nb: tick 1 { from: 1 }\n$/,
  );
});

Deno.test("the trace has cnet's lines, honours masks and names, and is copied to the trace file", async () => {
  using folder = folderWith({
    NET: 'tracefile = "copy" host Ana { trace = true, rebootargs = "p  q", wan to Bo } host Bo { }',
    "protocol.ts": sourceOf((node) => {
      if (node.name === "Bo") {
        node.on("physicalReady", () => void node.readPhysical());
        node.on("shutdown", () => {
          node.setTrace([]);
          node.getPosition();
        });
        node.setTrace(["physicalReady", "shutdown"]);
        node.getPosition();
        return;
      }
      node.on("timer1", () => {
        const frame = new Uint8Array(10);
        node.traceName(frame, "frame");
        node.writePhysical(1, frame);
        attempt(() => node.stopTimer(5));
        node.trace("done");
        node.getPosition();
        node.setCommas(false);
      });
      node.startTimer("timer1", 1_500_000, 4);
    }),
  });
  const { stderr } = await denet("-WT -e 2s NET", { cwd: folder.path });
  const expected = `Ana(EV_REBOOT,NULLTIMER,argv=["p","q"]) @0usec
\tCNET_set_handler(EV_TIMER1,0x1100,data=0) = 0
\tCNET_start_timer(EV_TIMER1,usec=1,500,000,data=4) = 1000
Ana(EV_REBOOT)
nowin Bo.EV_REBOOT @1usec
\tCNET_set_trace(TE_SHUTDOWN|TE_PHYSICALREADY) = TE_NOEVENTS
Ana(EV_TIMER1,t=1000,data=4) @1,500,000usec
\tCNET_write_physical(link=1,&frame,*len=10) = 0 (*len=10)
\tCNET_stop_timer(t=5) = -1 ER_BADTIMERID
\tdone
\tCNET_get_position(&now,&max) = 0 ({x=50.0,y=50.0,z=0.0},{x=400.0,y=300.0,z=0.0})
Ana(EV_TIMER1)
Bo(EV_PHYSICALREADY,NULLTIMER,data=0) @1601428usec
\tCNET_read_physical(0x1000,0x1100,*len=10) = 0 (link=1,*len=10)
Bo(EV_PHYSICALREADY)
Bo(EV_SHUTDOWN,NULLTIMER,data=0) @2000000usec
\tCNET_set_trace(TE_NOEVENTS) = TE_SHUTDOWN|TE_PHYSICALREADY
Bo(EV_SHUTDOWN)
`;
  assert.equal(folder.read("copy"), expected);
  assert.equal(stderr.replace("*** warning: no more events are scheduled\n", ""), expected);
  assert.equal(stderr.match(/no more events/g)?.length, 1);
});

Deno.test("one seed gives the same bytes in both placements, and from any folder", async () => {
  using elsewhere = folderWith();
  for (const example of ["routing/FAILOVER", "beacons/BEACONS"]) {
    const run = (...more: string[]) =>
      denet(["-WTts", "--echo", "-e60s", ...more, join(ROOT, "topologies", example)], {
        cwd: elsewhere.path,
      });
    const perNode = await run("-S3", "--workers=per-node");
    assert.ok(perNode.code === 0 && perNode.stderr.length > 100_000);
    assert.deepEqual(await run("-S3", "--workers=per-scope"), perNode);
    assert.notDeepEqual((await run("-S4", "--workers=per-scope")).stderr, perNode.stderr);
  }
});

Deno.test("a topology can come from standard input or be random, and -p reloads", async () => {
  using folder = folderWith({
    "protocol.ts": sourceOf((node, args) => node.writeStdout(`${node.name} ${args}\n`)),
  });
  const cwd = folder.path;
  assert.equal(
    (await denet("-WTq -DPEER=b - x", { cwd, stdin: "host a { wan to PEER } host b { }" })).stdout,
    "a -,x\nb -,x\n",
  );
  assert.equal((await denet("-WT -r 2 -s", { cwd })).stdout, "host0 -s\nhost1 -s\n");
  const printed = (await denet("-p -S 3 -r 15", { cwd })).stdout;
  assert.equal(printed.match(/^host /gm)?.length, 15);
  assert.equal((await denet("-p -", { cwd, stdin: printed })).stdout, printed);
});

Deno.test("without -T a run gives the same results, and is never ahead of the real clock", async () => {
  const start = performance.now();
  const paced = await denet(`-Wst -e 1200ms ${STOP_AND_WAIT}`);
  assert.ok(performance.now() - start >= 1200);
  assert.deepEqual(paced, await denet(`-WTst -e 1200ms ${STOP_AND_WAIT}`));
});

Deno.test("--help fits a screen, and leads to every option", async () => {
  const { stdout } = await denet("--help");
  const lines = stdout.split("\n");
  assert.ok(lines.length <= 24 && lines.every(({ length }) => length <= 80), stdout);
  assert.equal((await denet("help")).stdout, stdout);

  const topics = /denet help (\w+ \|.*) \| all/.exec(stdout)[1].split(" | ");
  const pages = await Promise.all(topics.map(async (one) => (await denet(["help", one])).stdout));
  assert.equal((await denet("help all")).stdout, pages.join("\n"));
  const unlisted = ALL_OPTIONS.filter(({ name, help }) =>
    help && !`${pages}`.includes(`--${name} `)
  );
  assert.deepEqual(unlisted, []);

  assert.deepEqual(await denet("help mark"), await denet("mark --help"));
  const { code, stderr } = await denet("help outptu");
  assert.match(stderr, /no help on "outptu"; did you mean "output"\?\nTry denet --help/);
  assert.equal(code, 1);
});

Deno.test("--help, --version and a missing topology", async () => {
  assert.match((await denet("--version")).stdout, /^denet \d+\.\d+\.\d+\n$/);
  assert.match((await denet("--help")).stdout, /^Usage: denet [^]*-T, --fast/);
  const bare = await denet([]);
  assert.deepEqual([bare.code, bare.stdout], [1, ""]);
  assert.match(bare.stderr, /no topology was given\nUsage: denet/);
  assert.match((await denet("NOWHERE")).stderr, /^denet: cannot open NOWHERE: no such file/);
  assert.match(
    (await denet("topologies/chat/chat.ts")).stderr,
    /looks like a TypeScript file, not a topology/,
  );
});

Deno.test("controls come from --at and --script, and a bad one stops the run from starting", async () => {
  using folder = folderWith({ plan: "\ufeff3s press Sydney 0\r\n" });
  const chat = ["-WT", "-e9s", "--echo", "topologies/chat/CHAT", "--at", "1s type Perth hello"];
  const { stderr } = await denet([...chat, "--script", join(folder.path, "plan")]);
  assert.match(stderr, /^Sydney: <Perth> hello\nPerth: <Sydney> waves\n/);
  const bad = await denet([...chat, "--at", "2s crash Darwin"]);
  assert.deepEqual([bad.code, bad.stderr.split("\n")[0]], [
    1,
    '--at:1:10: there is no node "Darwin"',
  ]);
});
