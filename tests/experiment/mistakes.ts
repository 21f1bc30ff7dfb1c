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
  /** Some line of the timeline. */
  shows?: RegExp;
}

/** For the stop-and-wait example's topology. */
export const MISTAKES: Record<string, Mistake> = {
  "no_checksum.ts": {
    source: changed(STOP_AND_WAIT, [', checksum: "crc32"', ""]),
    error: "ER_CORRUPTFRAME",
    story: /; the frame that had just arrived from (Perth|Sydney) was corrupted$/,
    trigger: ONE_CORRUPTED,
    shows: /^\w+ receives data seq=0 from \w+ \(corrupted\)$/,
  },
  "no_sequence.ts": {
    source: changed(STOP_AND_WAIT, NO_SEQUENCE),
    error: "ER_DUPLICATEMSG",
    story:
      /^message \d+ from (\w+) .* and again at .*; \1 wrote another copy at .*, when its timer expired, and \w+ delivered that one too$/,
    trigger: ONE_FAULT,
    shows: /^\w+ sends ack seq=0 to \w+ \((lost|corrupted)\)$/,
  },
  "error_ignored.ts": {
    source: changed(STOP_AND_WAIT, NO_SEQUENCE, [DELIVER, `try { ${DELIVER} } catch {}`]),
    error: "ER_DUPLICATEMSG",
    story: /and again at .*; \w+ wrote another copy at /,
    trigger: ONE_FAULT,
  },
  "delivered_twice.ts": {
    source: changed(STOP_AND_WAIT, [DELIVER, DELIVER + DELIVER]),
    error: "ER_DUPLICATEMSG",
    story: /; \w+ delivered it twice in one handler$/,
    trigger: NO_FAULT,
  },
  "timer_not_restarted.ts": {
    source: changed(
      STOP_AND_WAIT,
      [/(again`\);\s+)transmit\(\);/, "$1transmit(); node.stopTimer(timer); timer = 0;"],
      [/(seq === sending\) \{\s+)node.stopTimer/, "$1if (timer) node.stopTimer"],
    ),
    error: "SILENCE",
    story:
      /; \w+'s reply was lost; (\w+) wrote the message again, and it was \w+; no timer of \1's expired after that$/,
    trigger: /^it fails when just the .*(frames|frame .* and the .* frame) from/,
  },
  "no_timer.ts": {
    source: changed(STOP_AND_WAIT, ['node.startTimer("timer1", timeout)', "0"], [
      "node.stopTimer(timer);",
      "",
    ]),
    error: "STALL",
    story: /; (\w+) wrote it once, and it was \w+; no timer of \1's expired after that$/,
    trigger: ONE_FAULT,
  },
  "wrong_timer.ts": {
    source: changed(STOP_AND_WAIT, ['startTimer("timer1"', 'startTimer("timer2"']),
    error: "STALL",
    story: /; (\w+) wrote it once, and it was \w+; \1's timer2 expired with no handler$/,
    trigger: ONE_FAULT,
    shows: /timer expires \(timer2\), with no handler$/,
  },
  "disguised.ts": {
    source: changed(
      STOP_AND_WAIT,
      ["payload: unacknowledged", "$&.map((byte) => byte ^ 85)"],
      ["(frame.payload)", "(frame.payload.map((byte) => byte ^ 85))"],
      ['startTimer("timer1"', 'startTimer("timer3"'],
    ),
    error: "STALL",
    story: /^[^;]*; \w+'s timer3 expired with no handler$/,
    trigger: ONE_FAULT,
  },
  "never_written.ts": {
    source: changed(STOP_AND_WAIT, [/(disableApplication\(\);\s+)transmit\(\);/, "$1"]),
    error: "STALL",
    story: /^message 0 from (\w+) .*; \1 never wrote it to a link$/,
    trigger: NO_FAULT,
  },
  "no_frame_handler.ts": {
    source: changed(STOP_AND_WAIT, ['on("physicalReady"', 'on("keyboardReady"']),
    error: "STALL",
    story: /; it arrived at \w+ \d+ times, which has no handler for physicalReady$/,
    trigger: NO_FAULT,
  },
  "never_read.ts": {
    source: changed(STOP_AND_WAIT, ["node.readPhysical().data", "new Uint8Array(8)"]),
    error: "STALL",
    story: /; it arrived at \w+ \d+ times, whose handler left it unread$/,
    trigger: NO_FAULT,
    shows: /, and does not read it$/,
  },
  "wrong_first_number.ts": {
    source: changed(STOP_AND_WAIT, ["let expected = 0", "let expected = 1"]),
    error: "ER_MISSINGMSG",
    story: /; as for message 0, it arrived intact and was read, but \w+ did not deliver it$/,
    trigger: NO_FAULT,
  },
  "duplicate_not_acknowledged.ts": {
    source: changed(STOP_AND_WAIT, [ACK, ""], [DELIVER, DELIVER + ACK]),
    error: "STALL",
    story:
      /still sending on a timer .*; \w+ received it again \d+ times, and that handler sent nothing in reply/,
    trigger: ONE_FAULT,
  },
  "wrong_acknowledgement.ts": {
    source: changed(STOP_AND_WAIT, ['"ack", seq: frame.seq', '"ack", seq: expected']),
    error: "STALL",
    story: /; \w+ read \w+'s reply \d+ times, but went on sending the message$/,
    trigger: NO_FAULT,
    shows: /receives ack seq=1 from/,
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
      /; (\w+) received it again \d+ times, .*; \w+ read \d+ frames that \1 sent at other times, but went on sending the message$/,
    trigger: NO_FAULT,
  },
  "timer_sends_nothing.ts": {
    source: changed(STOP_AND_WAIT, [/(again`\);\s+)transmit\(\);/, "$1"], [
      "node.stopTimer(timer);",
      "",
    ]),
    error: "STALL",
    story:
      /; (\w+) wrote it once, and it was \w+; \1 never sent it again, though its timer1 expired \w+$/,
  },
  "cut_short.ts": {
    source: changed(STOP_AND_WAIT, ["payload: unacknowledged", "$&.slice(0, 100)"], [DELIVER, ""]),
    error: "STALL",
    story: /^[^;]*; no frame held all \d+ bytes of it, so it cannot be followed$/,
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
      /^(\w+)'s last message .*; \w+'s reply was (lost|corrupted); no timer of \1's expired after that$/,
    trigger: ONE_FAULT,
  },
  "application_never_enabled_again.ts": {
    source: changed(STOP_AND_WAIT, [/sending;\s+node.enableApplication\(\);/, "sending;"]),
    error: "SILENCE",
    story: /; \w+ read \w+'s reply, but its application layer stayed disabled$/,
    trigger: NO_FAULT,
  },
  "stopped_twice.ts": {
    source: changed(STOP_AND_WAIT, ["node.stopTimer(timer);", "$& $&"]),
    error: "ER_BADTIMERID",
    story: /timer \d+.* stopped/,
    trigger: NO_FAULT,
  },
  "wrong_link.ts": {
    source: changed(STOP_AND_WAIT, ["writePhysical(1,", "writePhysical(2,"]),
    error: "ER_BADLINK",
    story: /link 2.* 1\b/,
    trigger: NO_FAULT,
  },
  "window_too_large.ts": {
    source: changed("gobackn/gobackn.ts", ["window + 1;", "window;"], ["?? 7", "?? 2"]),
    error: "ER_DUPLICATEMSG",
    story: /wrote another copy at .*, when its timer expired, and \w+ delivered that one too$/,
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
  },
  "gap_ignored.ts": {
    source: changed("gobackn/gobackn.ts", ["frame.seq === expected", "frame.seq >= expected"]),
    error: "ER_MISSINGMSG",
    story: /; as for message \d+, \w+ wrote it once, and it was (lost|corrupted)$/,
    trigger: ONE_FAULT,
  },
  "endless_loop.ts": {
    source: changed(STOP_AND_WAIT, ["if (!frame) return;", "while (!frame);"]),
    error: "HANG",
    story: /^\w+\.EV_PHYSICALREADY at .* never returned/,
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
  },
  "checksum_covers_too_much.c": {
    source: changed(STOP_AND_WAIT_C, ["checksum_of(&frame, size)", "CNET_crc32(&frame, size)"]),
    error: "STALL",
    story:
      /; it arrived intact and was read \d+ times, but \w+ did not deliver it, and that handler sent nothing in reply$/,
    trigger: NO_FAULT,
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
  },
  "header_forgotten.c": {
    source: changed(STOP_AND_WAIT_C, ["= HEADER_SIZE + length", "= length"]),
    error: "ER_BADSIZE",
    story: /as \d+ bytes, which is not the length it was made with$/,
    trigger: NO_FAULT,
  },
  "no_sequence.c": {
    source: changed(STOP_AND_WAIT_C, ["frame.sequence == expected", "1"]),
    error: "ER_DUPLICATEMSG",
    story: /wrote another copy at .*, when its timer expired/,
    trigger: ONE_FAULT,
    shows: /^\w+ sends ACK sequence=0 to \w+ \((lost|corrupted)\)$/,
  },
};

/** For the flooding example's topology. */
export const ROUTING_MISTAKES: Record<string, Mistake> = {
  "never_forwarded.ts": {
    source: changed("flooding/flooding.ts", ["flood(data, link);", ""]),
    error: "STALL",
    story: /; it got as far as \w+, which read it but did not send it on$/,
    trigger: NO_FAULT,
  },
  "delivered_everywhere.ts": {
    source: changed("flooding/flooding.ts", ["destination === node.address", "true"]),
    error: "ER_NOTFORME",
    story: /, but it is for \w+$/,
    trigger: NO_FAULT,
  },
};
