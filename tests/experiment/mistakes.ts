// Classic mistakes, each made by changing a line or two of a shipped protocol.
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../support.ts";

export function shipped(path: string) {
  return Deno.readTextFileSync(join(ROOT, "topologies", path));
}

export function edited(original: string, ...edits: [string | RegExp, string][]) {
  return edits.reduce((source, [from, to]) => {
    const result = source.replace(from, to);
    assert.notEqual(result, source, `the source no longer holds ${from}`);
    return result;
  }, original);
}

export function changed(path: string, ...edits: [string | RegExp, string][]) {
  return edited(shipped(path), ...edits);
}

export const STOP_AND_WAIT = "stopandwait/stopandwait.ts";
export const STOP_AND_WAIT_C = "c/stopandwait/stopandwait.c";
const ACK = 'send(Frame.encode({ kind: "ack", seq: frame.seq }));';
const DELIVER = "node.writeApplication(frame.payload);";
const NO_SEQUENCE: [string, string] = ["if (frame.seq === expected)", "if (true)"];
const C_READ = "CHECK(CNET_read_physical(NULL, &frame, &size));";

const NO_FAULT = /^it fails with no loss or corruption at all$/;
const ONE_FAULT = /^it fails when just the \d+\w\w frame from \w+ is (lost|corrupted)$/;
const ONE_CORRUPTED = /^it fails when just the \d+\w\w frame from \w+ is corrupted$/;

interface Mistake {
  source: string;
  error: string;
  story: RegExp;
  trigger?: RegExp;
  /** Its timeline, with a line for each entry. */
  shows: RegExp;
}

/** For the stop-and-wait example's topology. */
export const MISTAKES: Record<string, Mistake> = {
  "no_checksum.ts": {
    source: changed(STOP_AND_WAIT, [', checksum: "crc32"', ""]),
    error: "ER_CORRUPTFRAME",
    story: /; the frame that had just arrived from (Perth|Sydney) was corrupted$/,
    trigger: ONE_CORRUPTED,
    shows:
      /sends data seq=0 to \w+ \(corrupted\)\n\w+ receives data seq=0 from \w+ \(corrupted\)\n.*ER_CORRUPTFRAME$/,
  },
  "no_sequence.ts": {
    source: changed(STOP_AND_WAIT, NO_SEQUENCE),
    error: "ER_DUPLICATEMSG",
    story:
      /^message \d+ from (\w+) .* and again at .*; \1 wrote another copy at .*, when its timer expired, and \w+ delivered that one too$/,
    trigger: ONE_FAULT,
    shows:
      /sends ack seq=\d to \w+ \((lost|corrupted)\)\n(.*\n)?.*timer expires.*\n.*sends data seq=0.*\n.*receives data seq=0.*\n.*ER_DUPLICATEMSG$/,
  },
  "error_ignored.ts": {
    source: changed(STOP_AND_WAIT, NO_SEQUENCE, [DELIVER, `try { ${DELIVER} } catch {}`]),
    error: "ER_DUPLICATEMSG",
    story: /and again at .*; \w+ wrote another copy at /,
    trigger: ONE_FAULT,
    shows:
      /sends ack seq=\d to \w+ \((lost|corrupted)\)\n(.*\n)?.*timer expires.*\n.*sends data seq=0.*\n.*receives data seq=0.*\n.*ER_DUPLICATEMSG$/,
  },
  "delivered_twice.ts": {
    source: changed(STOP_AND_WAIT, [DELIVER, DELIVER + DELIVER]),
    error: "ER_DUPLICATEMSG",
    story: /; \w+ delivered it twice in one handler$/,
    trigger: NO_FAULT,
    shows: /receives data seq=0.*\n.*delivers message 0.*\n.*ER_DUPLICATEMSG$/,
  },
  "timer_not_restarted.ts": {
    source: changed(
      STOP_AND_WAIT,
      [/(again`\);\s+)transmit\(\);/, "$1transmit(); node.stopTimer(timer); timer = 0;"],
      [/(seq === sending\) \{\s+)node.stopTimer/, "$1if (timer) node.stopTimer"],
    ),
    error: "SILENCE",
    story:
      /; \w+'s reply was lost; (\w+) wrote the message again, and it was \w+; \1 stopped the timer1 that it had started with it, at .* \(\S+:34\)$/,
    trigger: /^it fails when just the .*(frames|frame .* and the .* frame) from/,
    shows:
      /sends ack seq=0 to \w+ \(lost\)\n.*timer expires.*\n.*sends data seq=0 to \w+ \(\w+\)\n(.*\n)*.*stops timer/,
  },
  "no_timer.ts": {
    source: changed(STOP_AND_WAIT, ['node.startTimer("timer1", timeout)', "0"], [
      "node.stopTimer(timer);",
      "",
    ]),
    error: "STALL",
    story:
      /; (\w+) wrote it once, and it was \w+; the handler that wrote it \(\S+:18\) started no timer; no timer of \1's expired after that$/,
    trigger: ONE_FAULT,
    shows:
      /^.*takes message 0.*\n.*sends data seq=0 to \w+ \((lost|corrupted)\)(\n.*corrupted\))?$/,
  },
  "wrong_timer.ts": {
    source: changed(STOP_AND_WAIT, ['startTimer("timer1"', 'startTimer("timer2"']),
    error: "STALL",
    story: /; (\w+) wrote it once, and it was \w+; \1's timer2 expired with no handler$/,
    trigger: ONE_FAULT,
    shows: /\(lost\)\n.*timer expires \(timer2\), with no handler$/,
  },
  "disguised.ts": {
    source: changed(
      STOP_AND_WAIT,
      ["payload: unacknowledged", "$&.map((byte) => byte ^ 85)"],
      ["(frame.payload)", "(frame.payload.map((byte) => byte ^ 85))"],
      ['startTimer("timer1"', 'startTimer("timer3"'],
    ),
    error: "STALL",
    story:
      /; no frame holds its bytes as they were made, so it is followed by what each handler sent: the frame that \w+ wrote was lost; \w+'s timer3 expired with no handler$/,
    trigger: ONE_FAULT,
    shows: /\(lost\)\n.*timer expires \(timer3\), with no handler$/,
  },
  "never_written.ts": {
    source: changed(STOP_AND_WAIT, [/(disableApplication\(\);\s+)transmit\(\);/, "$1"]),
    error: "STALL",
    story: /^message 0 from (\w+) .*; \1 never wrote it to a link$/,
    trigger: NO_FAULT,
    shows: /^\w+ takes message 0 for \w+$/,
  },
  "no_frame_handler.ts": {
    source: changed(STOP_AND_WAIT, ['on("physicalReady"', 'on("keyboardReady"']),
    error: "STALL",
    story: /; it arrived at \w+ \d+ times, which has no handler for physicalReady$/,
    trigger: NO_FAULT,
    shows: /receives data seq=0 from \w+, with no handler\n\(and [\d,]+ more like these/,
  },
  "never_read.ts": {
    source: changed(STOP_AND_WAIT, ["node.readPhysical().data", "new Uint8Array(8)"]),
    error: "STALL",
    story: /; it arrived at \w+ \d+ times, whose handler left it unread$/,
    trigger: NO_FAULT,
    shows: /, and does not read it\n\(and [\d,]+ more like these/,
  },
  "wrong_first_number.ts": {
    source: changed(STOP_AND_WAIT, ["let expected = 0", "let expected = 1"]),
    error: "ER_MISSINGMSG",
    story:
      /; as for message 0, it arrived intact and was read, but \w+ did not deliver it \(\S+:41\)$/,
    trigger: NO_FAULT,
    shows:
      /receives ack seq=0.*\n.*takes message 1.*\n.*sends data seq=1.*\n.*receives data seq=1.*\n.*ER_MISSINGMSG$/,
  },
  "duplicate_not_acknowledged.ts": {
    source: changed(STOP_AND_WAIT, [ACK, ""], [DELIVER, DELIVER + ACK]),
    error: "STALL",
    story:
      /still sending on a timer .*; \w+ received it again \d+ times, and that handler sent nothing in reply/,
    trigger: ONE_FAULT,
    shows:
      /sends ack seq=0 to \w+ \(lost\)\n.*timer expires.*\n.*sends data seq=0.*\n.*receives data seq=0.*\n\(and /,
  },
  "wrong_acknowledgement.ts": {
    source: changed(STOP_AND_WAIT, ['"ack", seq: frame.seq', '"ack", seq: expected']),
    error: "STALL",
    story: /; \w+ read \w+'s reply again and again, but went on sending the message \(\S+:47\)$/,
    trigger: NO_FAULT,
    shows: /delivers message 0.*\n.*sends ack seq=1.*\n.*receives ack seq=1 from/,
  },
  "late_wrong_acknowledgement.ts": {
    source: changed(
      STOP_AND_WAIT,
      [ACK, 'node.startTimer("timer2", 1000);'],
      [
        'node.on("drawFrame"',
        `node.on("timer2", () => send(Frame.encode({ kind: "ack", seq: 9 }))); $&`,
      ],
    ),
    error: "STALL",
    story:
      /; (\w+) received it again \d+ times, .*; \w+ read frames that \1 sent at other times, but went on sending the message \(\S+:47\)$/,
    trigger: NO_FAULT,
    shows: /timer expires \(timer2\)\n.*sends ack seq=9.*\n(.*\n)*.*receives ack seq=9/,
  },
  "timer_sends_nothing.ts": {
    source: changed(STOP_AND_WAIT, [/(again`\);\s+)transmit\(\);/, "$1"], [
      "node.stopTimer(timer);",
      "",
    ]),
    error: "STALL",
    story:
      /; (\w+) wrote it once, and it was \w+; \1's timer1 expired at \S+ s, but that handler sent nothing$/,
    shows: /\(lost\)\n.*timer expires \(timer1\)$/,
  },
  "cut_short.ts": {
    source: changed(STOP_AND_WAIT, ["payload: unacknowledged", "$&.slice(0, 100)"], [DELIVER, ""]),
    error: "STALL",
    story: /; bytes 100 to 308 were never written: its last frame ended with byte 99/,
    shows: /sends data seq=0 \[bytes 0 to 99\] to/,
  },
  "lost_ack_never_noticed.ts": {
    source: changed(
      STOP_AND_WAIT,
      [/send\((?=.*"data")/, "node.writePhysicalReliable(1, "],
      ['node.startTimer("timer1", timeout)', "0"],
      ["node.stopTimer(timer);", ""],
    ),
    error: "SILENCE",
    story:
      /^(\w+)'s last message .*; \w+'s reply was lost; the handler that wrote the message \(\S+\) started no timer; no timer of \1's expired after that$/,
    trigger: ONE_FAULT,
    shows: /delivers message 0.*\n.*sends ack seq=0 to \w+ \(lost\)$/,
  },
  "application_never_enabled_again.ts": {
    source: changed(STOP_AND_WAIT, [/sending;\s+node.enableApplication\(\);/, "sending;"]),
    error: "SILENCE",
    story: /; \w+ read \w+'s reply, but its application layer stayed disabled$/,
    trigger: NO_FAULT,
    shows: /disables its application layer\n(.*\n)*.*receives ack seq=0 from \w+$/,
  },
  "stopped_twice.ts": {
    source: changed(STOP_AND_WAIT, ["node.stopTimer(timer);", "$& $&"]),
    error: "ER_BADTIMERID",
    story: /timer \d+.* stopped/,
    trigger: NO_FAULT,
    shows: /stops timer 1000\n.*stopTimer fails with ER_BADTIMERID$/,
  },
  "wrong_link.ts": {
    source: changed(STOP_AND_WAIT, ["writePhysical(1,", "writePhysical(2,"]),
    error: "ER_BADLINK",
    story: /link 2.* 1\b/,
    trigger: NO_FAULT,
    shows: /takes message 0.*\n.*writePhysical fails with ER_BADLINK$/,
  },
  "window_too_large.ts": {
    source: changed("gobackn/gobackn.ts", ["window + 1;", "window;"], ["?? 7", "?? 2"]),
    error: "ER_DUPLICATEMSG",
    story: /wrote another copy at .*, when its timer expired, and \w+ delivered that one too$/,
    shows:
      /sends ack seq=\d to \w+ \((lost|corrupted)\)\n(.*\n)?.*timer expires.*\n.*sends data seq=0.*\n.*receives data seq=0.*\n.*ER_DUPLICATEMSG$/,
  },
  "buffer_not_cleared.ts": {
    source: changed(
      "selectiverepeat/selectiverepeat.ts",
      ["early.delete(expected);", ""],
    ),
    error: "ER_DUPLICATEMSG",
    story:
      /; the second time, \w+ was handling a frame that did not hold it, so it delivered bytes that it had kept$/,
    trigger: NO_FAULT,
    shows:
      /delivers message 0.*\n.*sends data seq=[1-9].*\n.*receives data seq=[1-9].*\n.*ER_DUPLICATEMSG$/,
  },
  "gap_ignored.ts": {
    source: changed("gobackn/gobackn.ts", ["frame.seq === expected", "frame.seq >= expected"]),
    error: "ER_MISSINGMSG",
    story: /; as for message \d+, \w+ wrote it once, and it was (lost|corrupted)$/,
    trigger: ONE_FAULT,
    shows:
      /sends data seq=0 to \w+ \(lost\)\n.*takes message 1.*\n.*sends data seq=1.*\n.*receives data seq=1.*\n.*ER_MISSINGMSG$/,
  },
  "endless_loop.ts": {
    source: changed(STOP_AND_WAIT, ["if (!frame) return;", "while (!frame);"]),
    error: "HANG",
    story: /^\w+\.EV_PHYSICALREADY at .* never returned/,
    shows: /sends data seq=0.*\n(.*\n)*.*receives data seq=0/,
  },
  "read_never_fits.c": {
    source: changed(STOP_AND_WAIT_C, [
      C_READ,
      "size = sizeof &frame; if (CNET_read_physical(NULL, &frame, &size)) return;",
    ]),
    error: "STALL",
    story:
      /; it arrived at (\w+) \d+ times, but \1's CNET_read_physical at \S+\.c:65 failed \d+ times with ER_BADSIZE \(.*\b8\b.*\)$/,
    trigger: NO_FAULT,
    shows: /receives DATA sequence=0.*\n.*CNET_read_physical fails with ER_BADSIZE\n/,
  },
  "checksum_covers_too_much.c": {
    source: changed(STOP_AND_WAIT_C, ["checksum_of(&frame, size)", "CNET_crc32(&frame, size)"]),
    error: "STALL",
    story:
      /; it arrived intact and was read \d+ times, but \w+ did not deliver it \(\S+:66\), and that handler sent nothing in reply$/,
    trigger: NO_FAULT,
    shows: /receives DATA sequence=0.*\n\(and [\d,]+ more like these/,
  },
  "write_unchecked.c": {
    source: changed(STOP_AND_WAIT_C, [
      "CHECK(CNET_write_physical(LINK,",
      "(CNET_write_physical(2,",
    ]),
    error: "STALL",
    story:
      /; (\w+) never wrote it to a link; \1's CNET_write_physical at \S+\.c:31 failed \d+ times with ER_BADLINK/,
    trigger: NO_FAULT,
    shows: /takes message 0.*\n.*CNET_write_physical fails with ER_BADLINK$/,
  },
  "header_forgotten.c": {
    source: changed(STOP_AND_WAIT_C, ["= HEADER_SIZE + length", "= length"]),
    error: "ER_BADSIZE",
    story: /which is not the length it was made with; bytes 297 to 308 were never written/,
    trigger: NO_FAULT,
    shows: /receives DATA sequence=0 \[bytes 0 to 296\].*\n.*ER_BADSIZE$/,
  },
  "no_sequence.c": {
    source: changed(STOP_AND_WAIT_C, ["frame.sequence == expected", "1"]),
    error: "ER_DUPLICATEMSG",
    story: /wrote another copy at .*, when its timer expired/,
    trigger: ONE_FAULT,
    shows: /sends ACK sequence=0 to \w+ \((lost|corrupted)\)\n(.*\n)*.*ER_DUPLICATEMSG$/,
  },
};

/** For the flooding example's topology. */
export const ROUTING_MISTAKES: Record<string, Mistake> = {
  "never_forwarded.ts": {
    source: changed("flooding/flooding.ts", ["flood(data, link);", ""]),
    error: "STALL",
    story: /; it got as far as \w+, which did not send it on$/,
    trigger: NO_FAULT,
    shows: /sends source=2 destination=3 seq=1 to (\w+)\n\1 receives [^\n]*$/,
  },
  "delivered_everywhere.ts": {
    source: changed("flooding/flooding.ts", ["destination === node.address", "true"]),
    error: "ER_NOTFORME",
    story: /, but it is for \w+$/,
    trigger: NO_FAULT,
    shows: /takes message 0 for \w+\n.*sends.*\n.*receives.*\n.*ER_NOTFORME$/,
  },
};
