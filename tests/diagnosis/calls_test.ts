import assert from "node:assert/strict";
import { join } from "node:path";
import { Reason } from "../../core-wasm/assembly/abi.ts";
import { explainCall } from "../../src/diagnosis/calls.ts";
import { outcomeOf } from "../engine/outcome.ts";
import "../protocol/c/harness.ts";
import { TWO_HOSTS } from "../simulate.ts";
import { ROOT } from "../support.ts";

const PROGRAMS = join(ROOT, "tests", "diagnosis", "programs");
const IN_C = 'compile = "failing_calls.c"';
const NETWORK = `${IN_C} mapwidth = 300 mapheight = 200 wan-mtu = 1000
  host Perth {
    wan to Hub
    wan to Darwin { buffered = false }
    lan to L { nicaddr = 02:00:00:00:00:01 }
    wan to Hobart
  }
  router Hub { } host Darwin { lan to L { nicaddr = 02:00:00:00:00:02 } } host Hobart { }
  mobile Walker { wlan { } } mobile Runner { wlan { } }`;

const FROM_C = `
ER_NOTREADY CNET_write_physical was called while Perth was rebooting, when links cannot be used: start a timer, and call it from that
ER_NOTSUPPORTED CNET_enable_application was called by Hub, a router, but only hosts and mobiles have an application layer and a keyboard
ER_BADARG CNET_read_application was given NULL as its 1st argument, dest
ER_NOTREADY CNET_read_application found no message waiting: it was called for EV_TIMER1, and a message comes with EV_APPLICATIONREADY
ER_BADARG CNET_read_physical was given NULL as its 3rd argument, len
ER_BADARG CNET_read_physical found that *len was 0: set it to the size of the buffer before each call
ER_NOTREADY CNET_read_keyboard found no line waiting: it was called for EV_TIMER1, and a line comes with EV_KEYBOARDREADY
ER_BADARG CNET_write_application was given 5 bytes that the application layer refused
ER_BADLINK CNET_write_physical was given link 9, but Perth has only 4 links, numbered 1 to 4
ER_BADARG CNET_write_physical found that *len was 0: set it to the number of bytes to write before the call
ER_BADARG CNET_write_physical was given NULL as its 2nd argument, frame
ER_BADARG CNET_write_physical was given *len = -3, and it must be above 0
ER_BADSIZE CNET_write_physical_reliable was given *len = 1001, but the MTU of link 1 (to Hub) is 1000 bytes
ER_BADSIZE CNET_write_physical was given *len = -8, but the MTU of link 1 (to Hub) is 1000 bytes
ER_BADSIZE CNET_write_physical was given *len = 45, but link 3 is a LAN, whose frames need at least 46 bytes
ER_LINKDOWN CNET_write_physical found that link 4 (to Hobart) is down
ER_TOOBUSY CNET_write_physical found that link 2 (to Darwin), which is not buffered, is busy for another 1001 microseconds
ER_TOOBUSY CNET_write_physical found 10001 frames already on their way to Hub, the most there can be; link 1 needs another 1000.1 s to send what has been written to it
ER_BADNODE CNET_write_direct was given address 0, which is Perth's own
ER_BADARG CNET_write_direct was given address 77, which no node has
ER_BADSIZE CNET_write_direct was given *len = 1099511627776, but a frame holds from 1 to 67108864 bytes
ER_NOTSUPPORTED CNET_carrier_sense needs a LAN or WLAN link, but link 1 is a WAN link
ER_BADARG CNET_set_nicaddr was given ff:ff:ff:ff:ff:ff, which no interface can have
ER_BADARG CNET_set_nicaddr was given NULL as its 2nd argument, nicaddr
ER_BADARG CNET_parse_nicaddr was given text that is not six hexadecimal pairs, such as 02:00:00:00:00:01
ER_BADEVENT CNET_set_handler was given 99, which is not an event
ER_BADEVENT CNET_start_timer was given EV_DEBUG0, but needs one of EV_TIMER0 to EV_TIMER9
ER_BADARG CNET_start_timer was given a delay of 0 microseconds, and it must be above 0
ER_BADTIMERID CNET_stop_timer was given NULLTIMER (0), which is never a timer's id
ER_BADTIMERID CNET_stop_timer was given timer 2000, but Perth has started only timers 1000 to 1002
ER_BADTIMERID CNET_stop_timer was given timer 1000, which had already expired at 0.25 s
ER_BADTIMERID CNET_stop_timer was given timer 1001, which had already been stopped at 0 s
ER_BADTIMERID CNET_stop_timer was given timer 1000, which had already expired or been stopped
ER_BADEVENT CNET_set_debug_string was given EV_TIMER1, but needs one of EV_DEBUG0 to EV_DEBUG4
ER_BADARG CNET_set_LED was given LED 6, but they are numbered 0 to 5
ER_BADARG CNET_set_time_of_day was given 1000000 as the microseconds, which must be from 0 to 999999
ER_NOTSUPPORTED CNET_get_battery is only for mobiles, but Perth is a host
ER_BADARG CNET_shmem was given a size of 0, and it must be above 0
ER_BADSIZE CNET_shmem2 was asked for 9 bytes, but the segment was made with 8
ER_BADARG CNET_trace_name was given an empty name
ER_BADARG CNET_set_outputfile was given a file that could not be created, or that it may not write
ER_BADSIZE CNET_read_physical found that *len was 10, but the frame needs 700 bytes: set it to the size of the buffer before each call
ER_NOTREADY CNET_read_physical found no frame: EV_PHYSICALREADY brings one, and an earlier call had taken it
ER_CORRUPTFRAME CNET_read_physical read a frame of 700 bytes that was corrupted on link 1 (to Perth)
ER_BADPOSITION CNET_set_position was given (-1, 2, 0), but x must be from 0 to 300, y from 0 to 200, and z a height of at least 0
ER_BADARG CNET_set_battery was given 1.5 V and -1 mAh, and both must be at least 0
ER_BADARG CNET_set_wlanstate was given state 2, but can set only WLAN_SLEEP or WLAN_IDLE
ER_NOTREADY CNET_set_wlan_model cannot be called from inside a WLAN model
ER_NOBATTERY CNET_write_physical found that Walker's battery is flat
ER_NOTREADY CNET_write_physical found that the radio of link 1 is asleep`;

const FROM_TYPESCRIPT = `
ER_BADLINK writePhysical was given 1.5 as the link's number, which must be a whole number
ER_BADLINK writePhysical was given 2147483648 as the link's number, which is out of range
ER_BADLINK writePhysical was given undefined as the link's number, which must be a whole number
ER_BADLINK writePhysical was given a string as the link's number, which must be a whole number
ER_BADLINK writePhysical was given link 2, but a has only 1 link, numbered 1
ER_BADARG writePhysical was given 0 bytes, and needs at least 1
ER_BADSIZE writePhysical was given 40000 bytes, but the MTU of link 1 (to b) is 33792 bytes
ER_NOTREADY readPhysical found no frame waiting: it was called for "timer1", and a frame comes with "physicalReady"
ER_BADARG startTimer was given undefined as the delay, which must be a number of microseconds
ER_BADARG startTimer was given a delay of -0.5 microseconds, and it must be above 0
ER_BADTIMERID stopTimer was given undefined as the timer's id, which must be a whole number
ER_BADTIMERID stopTimer was given timer 1000, which had already expired at 0.5 s
ER_BADALLOC shmem was asked for 1073741824 bytes, for which there is no room
ER_BADARG measure was given an empty name
ER_BADARG measure was given a name of 66 bytes, and the most is 64
ER_BADARG measure was given a name that holds a newline
ER_BADARG measure was given a number as the name, which comes first and must be a string
ER_BADARG measure was given NaN as the value, which must be a finite number
ER_BADARG measure was given a boolean as the value, which must be a number
ER_BADARG count was given a name that is already used with measure; a name is either a series or a counter
ER_BADARG count was given -1 as the amount, which must be at least 0
ER_BADALLOC measure was given a new name, but the run already has 256, the most there can be; nodes can share a name, and each still has its own figures
ER_BADLINK getQueueInfo needs a WAN link, but link 0 is the loopback
ER_BADNODE enableApplication was refused by the replacement application layer`;

function misuse(node) {
  if (node.number > 0) return;
  node.on("timer1", (_, id) => {
    for (const link of [1.5, 2 ** 31, undefined, "1", 2]) {
      attempt(() => node.writePhysical(link, new Uint8Array(1)));
    }
    attempt(() => node.writePhysical(1, new Uint8Array(0)));
    attempt(() => node.writePhysical(1, new Uint8Array(40000)));
    attempt(() => node.readPhysical());
    attempt(() => node.startTimer("timer1", undefined));
    attempt(() => node.startTimer("timer1", -0.5));
    attempt(() => node.stopTimer(undefined));
    attempt(() => node.stopTimer(id));
    attempt(() => node.shmem(2 ** 30));
    for (const name of ["", "é".repeat(33), "a\nb", 3]) attempt(() => node.measure(name, 1));
    for (const value of [NaN, true]) attempt(() => node.measure("x", value));
    attempt(() => node.count("x"));
    attempt(() => node.count("y", -1));
    for (let n = 3; n <= 257; n++) attempt(() => node.measure(`${n}`.padEnd(64, "."), 0));
    attempt(() => node.getQueueInfo(0));
    attempt(() => node.enableApplication());
  });
  node.startTimer("timer1", 500_000);
}

const LAYER = `import { CnetError } from "denet";
  export default {
    poll: () => ({ ready: false, delay: 1e6 }), read() {}, write() {},
    enable() { throw new CnetError("ER_BADNODE"); },
  };`;

Deno.test("every reason for failing a call is explained, in its caller's names", async () => {
  const c = await outcomeOf(NETWORK, PROGRAMS, {
    watch: ["handlers"],
    profile: "standard",
    knowsNodeCount: true,
    reportCorruption: true,
    script: "0s sever Perth Hobart\n0s corrupt Perth 3",
    onRedirect: () => false,
    time: 3e6,
  });
  const typescript = await outcomeOf(TWO_HOSTS, misuse, {
    watch: ["handlers"],
    files: { "layer.ts": LAYER },
    application: "layer.ts",
  });
  for (const [{ failed, network }, expected] of [[c, FROM_C], [typescript, FROM_TYPESCRIPT]]) {
    const lines = failed.map((call) => `${call.error} ${explainCall(call, network)}`);
    assert.deepEqual(lines, expected.trim().split("\n"));
  }
  const met = new Set([...c.failed, ...typescript.failed].map(({ reason }) => Reason[reason]));
  const reasons = Object.values(Reason).filter((name) => typeof name === "string");
  assert.deepEqual(reasons.filter((name) => !met.has(name)), ["Unknown"]);
});

Deno.test("a failure loop in C is counted, with every line that takes part", async () => {
  const { failingCalls, failure } = await outcomeOf(`${IN_C} ${TWO_HOSTS}`, PROGRAMS, {
    args: ["loop"],
  });
  const source = Deno.readTextFileSync(join(PROGRAMS, "failing_calls.c")).split("\n");
  const [{ count, lines, error }] = failingCalls;
  assert.deepEqual([count, error], [200000, "ER_BADLINK"]);
  assert.deepEqual(lines.map(({ line }) => source[line - 1].split("// ")[1]), [
    "first line",
    "second line",
  ]);
  assert.equal(failure.call.reason, Reason.NoCapacity);
});

Deno.test("a forbidden call from C is named as C names it", async () => {
  const { failure } = await outcomeOf(`${IN_C} ${TWO_HOSTS}`, PROGRAMS, {
    args: ["cheat"],
    forbid: ["reliable"],
  });
  assert.match(failure.message, /^CNET_write_physical_reliable\(\) was called/);
  assert.equal(failure.stack[0].function, "cheat");
});

Deno.test("a failure is not blamed on a call that gave another error, or came earlier", async () => {
  function protocol(node, [when, code]) {
    const misuse = () => attempt(() => node.carrierSense(5));
    node.on("timer1", () => {
      if (when === "now") misuse();
      throw new CnetError(code);
    });
    misuse();
    node.startTimer("timer1", 1);
  }
  const blamed = async (...args) =>
    (await outcomeOf(TWO_HOSTS, protocol, { args })).failure.call?.values[0];
  assert.equal(await blamed("now", "ER_BADLINK"), 5);
  assert.equal(await blamed("now", "ER_BADARG"), undefined);
  assert.equal(await blamed("earlier", "ER_BADLINK"), undefined);
});

Deno.test("a timer from before a reboot is not mistaken for a later one", async () => {
  function protocol(node) {
    node.on("debug0", () => node.stopTimer(1001));
    node.on("debug1", () => node.stopTimer(node.startTimer("timer1", 1)));
    node.startTimer("timer1", 1);
  }
  const script = "1s press a 1\n2s reboot a\n3s press a 0";
  const { failure, network } = await outcomeOf(TWO_HOSTS, protocol, { script });
  assert.equal(
    explainCall(failure.call, network),
    "stopTimer was given timer 1001, but a has started only timer 1000 since it rebooted",
  );
});
