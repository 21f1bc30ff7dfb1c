import assert from "node:assert/strict";
import { command, lacks, project } from "../experiment/helpers.ts";
import { MISTAKES } from "../experiment/mistakes.ts";
import { ROOT } from "../support.ts";

const ignore = lacks("tshark");

async function capture(options: string, files = {}) {
  using folder = project(files);
  const run = await command(`-W -T --json --pcap out.pcapng ${options}`, folder.path);
  const fields = ["time_epoch", "interface_name", "len", "comment"].flatMap((
    f,
  ) => ["-e", `frame.${f}`]);
  const args = ["-n", "-r", "out.pcapng", "-T", "fields", "-E", "aggregator=|", ...fields];
  const read = await new Deno.Command("tshark", { args, cwd: folder.path }).output();
  assert(read.success, new TextDecoder().decode(read.stderr));
  const frames = new TextDecoder().decode(read.stdout).trim().split(/\r?\n/).map((line) => {
    const [time, link, length, comments] = line.split("\t");
    return {
      time: Math.round(Number(time) * 1e6),
      link,
      length: Number(length),
      comments: comments.split("|"),
    };
  });
  const marked = (word: string) => frames.filter(({ comments }) => comments.includes(word));
  return { frames, marked, run, statistics: run.stdout && JSON.parse(run.stdout) };
}

Deno.test("tshark's figures agree with the statistics", { ignore }, async () => {
  // Past 2^32 us, and cut at the end so that no corrupted frame is left unread.
  const { frames, marked, statistics } = await capture(
    `-e 80m --set messagerate=20s --at "79m set corruption 0" NET`,
  );
  assert.equal(frames.length, statistics.framesTransmitted);
  assert.equal(frames.reduce((sum, { length }) => sum + length, 0), statistics.bytesTransmitted);
  assert(statistics.framesLost > 50 && statistics.framesCorrupted > 50);
  assert.equal(marked("lost").length, statistics.framesLost);
  assert.equal(marked("corrupted").length, statistics.framesCorrupted);
  assert(frames.every(({ time }, index) => time >= (frames[index - 1]?.time ?? 0)));
  assert(frames.at(-1)!.time > 2 ** 32 && frames.at(-1)!.time <= statistics.time);
});

Deno.test("profile 3.4 does not count the lost frames that are captured", { ignore }, async () => {
  const { frames, statistics } = await capture("-e 1m --profile 3.4 NET");
  assert.equal(frames.length, statistics.framesTransmitted + statistics.framesLost);
});

Deno.test("each link is an interface, and a frame's late fate is marked", { ignore }, async () => {
  const { frames, marked } = await capture(`-e 1s --at "50ms sever a b" MIXED`, {
    "MIXED": `lansegment Office { }
      host a { wan to b, lan to Office, wlan { } } host b { lan to Office, wlan { } }`,
    "protocol.ts": `export default function (node) {
      node.on("timer1", () => node.links.forEach((_, n) => node.writePhysical(n, new Uint8Array(500))));
      node.startTimer("timer1", 1000);
    }`,
  });
  const links = (some: typeof frames) => some.map(({ link }) => link).sort();
  assert.deepEqual([...new Set(links(frames))], [
    ...["Office", "a loopback", "a radio 3", "a-b", "b loopback", "b radio 3"],
  ]);
  assert.deepEqual(links(marked("dropped")), ["a-b", "a-b"]);
  assert.deepEqual(links(marked("collided")).slice(0, 2), ["Office", "Office"]);
});

Deno.test("a run that fails leaves a whole capture", { ignore }, async () => {
  const { frames, run } = await capture("-e 5m NET", {
    "stopandwait.ts": MISTAKES["no_sequence.ts"].source,
  });
  const failedAt = Number(/@(\d+)usec/.exec(run.stderr)![1]);
  assert(frames.length > 2 && failedAt - frames.at(-1)!.time < 250_000);
});

Deno.test("a capture that cannot be made stops the run before it starts", async () => {
  const { code, stderr } = await command(
    "-W -T -e 1s --pcap no/x topologies/ticktock/TICKTOCK",
    ROOT,
  );
  assert.equal(code, 1);
  assert.match(stderr, /^denet: cannot create no\/x: /);
});

Deno.test("a frame that a full queue drops is marked", { ignore }, async () => {
  const { frames, marked } = await capture("-e 1s --set queuelimit=2frames BURST", {
    "BURST": "host a { wan to b } host b { }",
    "protocol.ts": `export default function (node) {
      node.on("timer1", () => { for (let n = 0; n < 9; n++) node.writePhysical(1, new Uint8Array(50)); });
      if (node.number === 0) node.startTimer("timer1", 1);
    }`,
  });
  assert.equal(frames.length, 9);
  assert.deepEqual(marked("overflowed"), frames.slice(3));
});
