import assert from "node:assert/strict";
import { denet, folderWith } from "../support.ts";

const hosts = [{ name: "A", links: [{ to: "B" }] }, { name: "B" }];
const LAB = JSON.stringify({
  module: "absent",
  propagationdelay: "1ms",
  messagerate: "9ms",
  hosts,
});
const sender = (send, receive = "node.writeApplication(data)") =>
  `export default function reboot(node, args) {
    let count = 0;
    console.log(args.at(-1) + "\\n");
    node.on("applicationReady", () => {
      const { data } = node.readApplication();
      count++;
      ${send};
    });
    node.on("physicalReady", () => {
      const { data } = node.readPhysical();
      ${receive};
    });
    node.enableApplication();
  }`;
const FILES = {
  LAB,
  PLAIN: "maxmessagesize = 99 host a { wan to b } host b { }",
  "p.ts": sender("node.writePhysical(1, data)"),
};
const TEXT = "[0]:  word\n[0]: \n[1]:  word\n[1]: \n";
const RUN = "-W -T --protocol p.ts";

Deno.test("a lab's text goes to standard output, a file, or nowhere", async () => {
  using folder = folderWith(FILES);
  const run = (options) => denet(`${RUN} -e 1000 ${options} word`, { cwd: folder.path });
  assert.deepEqual(await run("LAB"), { code: 0, stdout: TEXT, stderr: "" });
  assert.equal((await run("--silent-nodes LAB")).stdout, "");
  assert.equal((await run("--node-output out LAB")).stdout, "");
  assert.equal(folder.read("out"), TEXT);
  assert.equal(JSON.parse((await run("--json LAB")).stdout).profile, "labs");
  assert.match((await run("PLAIN")).stderr, /needs a unit/);
  assert.match((await run("--node-output LAB LAB")).stderr, /overwrite/);
  assert.equal(folder.read("LAB"), LAB);
});

Deno.test("--stats-csv has the labs' columns, for any topology", async () => {
  using folder = folderWith(FILES);
  const rowsOf = async (options) => {
    const { code, stdout } = await denet(`${RUN} -q --stats-csv s.csv ${options}`, {
      cwd: folder.path,
    });
    assert.equal(code, 0);
    assert.ok(stdout.split("Events raised").length <= 2);
    return folder.read("s.csv").trimEnd().split("\r\n").map((line) => line.split(","));
  };
  const [headings, ...rows] = await rowsOf("-s -e 25s LAB");
  assert.equal(
    headings.join(),
    "Time (usec),Events Raised,Messages Generated,Messages Delivered," +
      "Average Delivery Time (usec),Frames Transmitted,Frames Received,Frame Collisions," +
      "Bytes Received (Physical),Bytes Received (Application),Efficiency (AL/PL)",
  );
  assert.deepEqual(rows.map(([time]) => time), ["10000000", "20000000"]);
  const [, events, made, delivered, , sent, received, , physical, useful] = rows[1].map(Number);
  assert.ok(delivered > 4000);
  assert.deepEqual([events, sent, received, physical], [made + received, made, delivered, useful]);
  assert.equal(rows[1].at(-1), "1.0");
  const plain = await rowsOf("--stats-period 500 -e 1ms PLAIN");
  assert.deepEqual(
    plain.slice(1).map(String),
    [500, 1000].map((time) => `${time},0,0,0,0,0,0,0,0,0,1`),
  );
});

async function check(protocol, options = "", topology = LAB) {
  using folder = folderWith({ LAB: topology, "p.ts": protocol });
  const line = `check --protocol p.ts --seeds 2 -j 1 -e 20s ${options} LAB`.split(/ +/);
  const { code, stdout } = await denet(line, { cwd: folder.path });
  return { code, said: stdout.replace(/\s+/g, " ") };
}

Deno.test("check passes a lab whose messages overtake each other", async () => {
  assert.equal((await check(FILES["p.ts"])).code, 0);
});

Deno.test("check follows a lab's messages by their content", async () => {
  const twice = sender("for (const _ of [1, 2]) node.writePhysical(1, data)");
  assert.match((await check(twice)).said, /ER_DUPLICATEMSG.*Message 0 from [AB] was delivered at/);
  const cut = sender("node.writePhysical(1, data)", "node.writeApplication(data.subarray(0, 30))");
  assert.match((await check(cut)).said, /matches no message.*left off the end/);
  const skipping = sender("if (count !== 3) node.writePhysical(1, data)");
  assert.match((await check(skipping)).said, /Message 2 from [AB].*never wrote/);
  const tiny = await check(skipping, "--set maxmessagesize=3");
  assert.match(tiny.said, /too short to be followed/);
  assert.doesNotMatch(tiny.said, /never wrote/);
});

Deno.test("a node whose name has a space can be named in a replay", async () => {
  const unnamed = JSON.stringify({
    probframecorrupt: 2,
    hosts: [{ links: [{ to: "Host 2" }] }, {}],
  });
  const { said } = await check(FILES["p.ts"], "", unnamed);
  assert.match(said, /frame from Host \d is corrupted.*--at "0s corrupt Host_\d /);
});
