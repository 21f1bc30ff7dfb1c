import assert from "node:assert/strict";
import { folderWith } from "../support.ts";
import { command, project } from "./helpers.ts";
import { changed, MISTAKES, shipped, STOP_AND_WAIT } from "./mistakes.ts";

const START = "node.enableApplication();\n}";

Deno.test("every shipped reliable protocol passes on 100 seeds", async () => {
  const runs = [
    "--protocols topologies/{stopandwait,gobackn,selectiverepeat}/*.ts -e 20s topologies/gobackn/GOBACKN",
    "-e 30s topologies/c/stopandwait/STOPANDWAIT",
    "-e 30s topologies/flooding/FLOODING",
    "-e 150s topologies/routing/FAILOVER",
  ];
  const outputs = await Promise.all(runs.map((run) => command(`check -j 1 --json ${run}`)));
  const verdicts = outputs.flatMap(({ code, stdout, stderr }) => {
    assert.equal(code, 0, stdout + stderr);
    return JSON.parse(stdout).protocols;
  });
  assert.equal(verdicts.length, 6);
  for (const { result, runs, messages, detail } of verdicts) {
    assert.deepEqual([result, runs, detail], ["pass", 100, undefined]);
    assert(messages > 20);
  }
});

Deno.test("the failure reported is the earliest, however many run at once", async () => {
  using folder = project({ "stopandwait.ts": MISTAKES["no_sequence.ts"].source });
  const [one, three, later] = await Promise.all(
    ["-j 1", "-j 3", "-S 15 --seeds 5"].map((more) =>
      command(`check --seeds 20 ${more} NET`, folder.path)
    ),
  );
  assert.equal(one.code, 1);
  assert.equal(three.stdout, one.stdout);
  assert.match(one.stdout, /^FAIL NET: ER_DUPLICATEMSG on seed \d+ \(20 of 20 runs failed\)/);
  assert.match(one.stdout, /At stopandwait.ts:\d+\n.*writeApplication/);
  const seedOf = (text: string) => /on seed (\d+)/.exec(text)![1];
  const [earliest, other] = await Promise.all([one, later].map(async ({ stdout }) => {
    const { stderr } = await command(`-W -T -e 5m -S ${seedOf(stdout)} NET`, folder.path);
    return Number(/@(\d+)usec/.exec(stderr)![1]);
  }));
  assert(earliest <= other);
});

Deno.test("--stress finds what a perfect link hides", async () => {
  using folder = project({
    "NET": "host a { wan to b } host b { }",
    "protocol.ts": MISTAKES["no_checksum.ts"].source,
  });
  const [plain, stressed] = await Promise.all(
    ["", "--stress"].map((more) => command(`check -j 1 --seeds 3 -e 2m ${more} NET`, folder.path)),
  );
  assert.deepEqual([plain.code, stressed.code], [0, 1]);
  assert.match(stressed.stdout, /ER_CORRUPTFRAME on seed \d, under heavy corruption/);
  const again = await command(/denet -W.*/.exec(stressed.stdout)![0], folder.path);
  assert.match(again.stderr, /ER_CORRUPTFRAME/);
});

Deno.test("what the network does is not blamed on the protocol", async () => {
  using folder = project({
    "once.ts": MISTAKES["application_never_enabled_again.ts"].source,
    "SLOW": `compile = "stopandwait.ts" bandwidth = 300bps probframeloss = 2
      host a { wan to b } host b { }`,
  });
  const check = async (options: string) => {
    const { code, stdout, stderr } = await command(`check -j 1 --seeds 5 ${options}`, folder.path);
    assert.equal(code, 0, `${options}: ${stdout}${stderr}`);
    return stdout;
  };
  const [rebooted] = await Promise.all([
    check(
      `--set probframeloss=0 --set probframecorrupt=0 --set propagationdelay=5s -e 1m --protocol stopandwait.ts --at "2s reboot Perth" --no-stalls NET`,
    ),
    check(`-e 1m --at "10s sever Perth Sydney" NET`),
    check(`-e 1m --at "10s crash Sydney" NET`),
    check(`-e 1m --at "10s set messagerate 100000s" NET`),
    check("-e 10m SLOW"),
    check("--finite --protocol once.ts NET"),
  ]);
  assert.match(rebooted, /Note: .*ER_BADSESSION/);
});

Deno.test("one bad submission never stops or sways the rest", async () => {
  const reboot = (body: string) => `export default function (node) { ${body} }`;
  const hostile = "=1+1<b>&'x.ts";
  using folder = project({
    "all/a_marks.ts": reboot(`globalThis.Math.floor = () => 0; globalThis.mark = 1;`),
    "all/b_good.ts": changed(STOP_AND_WAIT, [START, `if (globalThis.mark) throw 1; ${START}`]),
    "all/c_syntax.ts": "export default function ( {",
    "all/d_memory.ts": reboot("for (const all = [];;) all.push(new Uint8Array(1e6).fill(1));"),
    "all/e_exit.ts": reboot("node.exit(0);"),
    "all/f_shutdown.ts": changed(STOP_AND_WAIT, [START, `node.on("shutdown", () => x); ${START}`]),
    [hostile]: reboot(`throw new Error("]]></failure>\\x1b[2J\\0");`),
  });
  const { code, stdout } = await command(
    `check --protocols all/* --protocol ${hostile} --seeds 2 -e 1m -j 2 --max-memory 100 ` +
      "--hang-after 0 --csv --junit out.xml NET",
    folder.path,
  );
  assert.equal(code, 1);
  assert.deepEqual(stdout.trim().split("\n").map((line) => line.split(",", 3).join(" ").trim()), [
    "protocol result error",
    "all/a_marks.ts fail NO_MESSAGES",
    "all/b_good.ts pass",
    "all/c_syntax.ts error",
    "all/d_memory.ts fail MEMORY_LIMIT",
    "all/e_exit.ts fail EXIT",
    "all/f_shutdown.ts fail CRASH",
    `'${hostile} fail CRASH`,
  ]);
  assert.match(stdout, /--sandbox/);
  const xml = folder.read("out.xml");
  assert.match(xml, /<testsuites tests="7" failures="5" errors="1">/);
  assert.equal(xml.match(/<\/failure>/g)!.length, 5);
  for (const raw of ["<b>", "\x1b", "\0"]) assert(!xml.includes(raw));
});

Deno.test("a run that would take for ever meets the time limit", async () => {
  using folder = project({
    "stopandwait.ts": `export default function (node) {
      node.on("timer1", () => node.startTimer("timer1", 1));
      node.startTimer("timer1", 1);
    }`,
  });
  const { code, stdout } = await command("check -j 1 -e 100h -m 0.01 NET", folder.path);
  assert.equal(code, 1);
  assert.match(stdout, /TIME_LIMIT on seed 0 \(1 of 1 run failed\)[^]* -m 0.01 -S 0 NET/);
});

Deno.test("a submission is built with the instructor's files, but not with another's", async () => {
  using folder = folderWith({
    "lab/NET": shipped("stopandwait/STOPANDWAIT"),
    "lab/layer.ts": "export const shared = 1;",
    "work/ann o'neil/arq.ts": shipped(STOP_AND_WAIT),
    "work/misnamed/arq.txt": "",
    "work/notes.txt": "",
    "work/copier/arq.ts": `export { default } from "../ann o'neil/arq.ts";`,
  });
  const options = "--protocols 'work/*/arq.ts layer.ts' --seeds 1 --json";
  const { stdout, stderr } = await command(`check ${options} lab/NET`, folder.path);
  assert.match(stderr, /^\*\*\* warning: work.misnamed has no arq.ts, so it gets no row\n$/);
  const [ann, copier] = JSON.parse(stdout).protocols;
  assert.deepEqual([ann.result, copier.result], ["pass", "error"]);
  assert.match(copier.detail, /--sandbox keeps files inside/);
});

Deno.test("sandboxed C has no input, and leaves no file for a later run", async () => {
  using folder = project({
    "note.c": `#include <cnet.h>
      #include <stdio.h>
      #include <stdlib.h>
      EVENT_HANDLER(reboot_node) {
        if (nodeinfo.nodenumber > 0) return;
        if (getchar() != EOF || fopen("note", "r") || !fopen("NET", "r")) exit(3);
        FILE *note = fopen("note", "w");
        if (!note || fclose(note) || !fopen("note", "r")) exit(4);
      }`,
  });
  const options = "--sandbox --protocol note.c --no-stalls --seeds 3 -j 1";
  const { code, stdout, stderr } = await command(`check ${options} NET`, folder.path);
  assert.equal(code, 0, stdout + stderr);
  assert.throws(() => folder.read("note"), Deno.errors.NotFound);
});

Deno.test("the status is 2 when it cannot run", async () => {
  using folder = project();
  const cases: [string, RegExp][] = [
    ["MISSING", /cannot open MISSING/],
    ["--protocol none.ts NET", /cannot find sourcefile none.ts/],
    ["--protocol a.ts b.ts NET", /b.ts is left over; for many, quote a pattern/],
    ["--seeds 0 NET", /--seeds needs a whole number/],
    ["--junit no/such/folder.xml NET", /cannot create no\/such\/folder.xml/],
  ];
  await Promise.all(cases.map(async ([words, complaint]) => {
    const { code, stdout, stderr } = await command(`check -j 1 ${words}`, folder.path);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, complaint);
  }));
});

Deno.test("--stress-all adds what real links do, and shrinks that too", async () => {
  using folder = project({
    "NET": "host a { wan to b } host b { }",
    "saw.ts": shipped(STOP_AND_WAIT),
  });
  const options = "--protocol saw.ts --seeds 5 -e 5m --set reorderdelay=20s";
  assert.equal((await command(`check --stress ${options} NET`, folder.path)).code, 0);
  const { stdout } = await command(`check --stress-all ${options} NET`, folder.path);
  assert.match(
    stdout,
    /^FAIL saw.ts: \w+ on seed \d, under reordering[^]*overtaken[^]*frame from \w is delayed/,
  );
  const again = await command(/denet -W.*/.exec(stdout)![0], folder.path);
  assert.match(again.stderr, new RegExp(/ER_\w+/.exec(stdout)![0]));
});

Deno.test("a host that is not meant to be sending has not stalled", async () => {
  using folder = project({
    "NET": `compile = "stopandwait.ts"
      host a { sendstop = 10s, saturated = true, wan to b } host b { sendto = "" }`,
  });
  const { code, stdout } = await command("check --all-send --seeds 2 -e 1m NET", folder.path);
  assert.equal(code, 0, stdout);
  assert.doesNotMatch(stdout, /Note/);
});

Deno.test("a call that fails after an overrun keeps its name, and the overrun is found", async () => {
  using folder = project({
    "p.c": `#include <cnet.h>
      #include <string.h>
      static char source[50000];
      static EVENT_HANDLER(ready) {
        char small[100]; size_t length = 40500;
        memcpy(small, source, length);
        CHECK(CNET_write_physical(1, small, &length));
      }
      EVENT_HANDLER(reboot_node) {
        CNET_set_handler(EV_APPLICATIONREADY, ready, 0);
        CNET_enable_application(ALLNODES);
      }`,
  });
  const options = "--seeds 1 -j 1 --no-sanitize --protocol p.c --json";
  const { stdout } = await command(`check ${options} NET`, folder.path);
  const { error, remarks, otherPlaces } = JSON.parse(stdout).protocols[0].evidence;
  assert.equal(error, "ER_BADSIZE");
  assert.match(remarks.join(), /memcpy wrote 40500 bytes into 'small'/);
  assert.match(otherPlaces.join(), /p\.c:6\b/);
});
