// Classic mistakes, each made by changing a line or two of a shipped protocol.
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../support.ts";

export function shipped(path: string) {
  return Deno.readTextFileSync(join(ROOT, "topologies", path));
}

export function changed(path: string, ...edits: [string | RegExp, string][]) {
  return edits.reduce((source, [from, to]) => {
    const result = source.replace(from, to);
    assert.notEqual(result, source, `${path} no longer holds ${from}`);
    return result;
  }, shipped(path));
}

export const STOP_AND_WAIT = "stopandwait/stopandwait.ts";
const ACK = 'send(Frame.encode({ kind: "ack", seq: frame.seq }));';
const DELIVER = "node.writeApplication(frame.payload);";
const NO_SEQUENCE: [string, string] = ["if (frame.seq === expected)", "if (true)"];

export const MISTAKES: Record<string, { source: string; error: RegExp; story: RegExp }> = {
  "no_checksum.ts": {
    source: changed(STOP_AND_WAIT, [', checksum: "crc32"', ""]),
    error: /^ER_CORRUPTFRAME$/,
    story: /; the frame that had just arrived from (Perth|Sydney) was corrupted$/,
  },
  "no_sequence.ts": {
    source: changed(STOP_AND_WAIT, NO_SEQUENCE),
    error: /^ER_DUPLICATEMSG$/,
    story:
      /^message \d+ from (\w+) was delivered at .* and again at .*; between the two, .*frames? from \w+ (was|were) (lost|corrupted).* \1's timer expired/,
  },
  "error_ignored.ts": {
    source: changed(STOP_AND_WAIT, NO_SEQUENCE, [DELIVER, `try { ${DELIVER} } catch {}`]),
    error: /^ER_DUPLICATEMSG$/,
    story: /and again at .*; between the two, /,
  },
  "timer_not_restarted.ts": {
    source: changed(
      STOP_AND_WAIT,
      [/(again`\);\s+)transmit\(\);/, "$1transmit(); node.stopTimer(timer); timer = 0;"],
      [/(seq === sending\) \{\s+)node.stopTimer/, "$1if (timer) node.stopTimer"],
    ),
    error: /^STALL$/,
    story:
      /^message \d+ from (\w+) .* had still not been delivered .*\1's timer expired only once$/,
  },
  "duplicate_not_acknowledged.ts": {
    source: changed(STOP_AND_WAIT, [ACK, ""], [DELIVER, DELIVER + ACK]),
    error: /^STALL$/,
    story: /^(\w+)'s last message was delivered .* still sending .*\1's timer expired \d+ times/,
  },
  "lost_ack_never_noticed.ts": {
    source: changed(
      STOP_AND_WAIT,
      [/send\((?=.*"data")/, "node.writePhysicalReliable(1, "],
      ['node.startTimer("timer1", timeout)', "0"],
      ["node.stopTimer(timer);", ""],
    ),
    error: /^SILENCE$/,
    story:
      /^(\w+)'s last message was delivered .* \1 had taken no other; the next frame from \w+ was (lost|corrupted), and \1's timer never expired$/,
  },
  "application_never_enabled_again.ts": {
    source: changed(STOP_AND_WAIT, [/sending;\s+node.enableApplication\(\);/, "sending;"]),
    error: /^SILENCE$/,
    story: /had taken no other$/,
  },
  "window_too_large.ts": {
    source: changed("gobackn/gobackn.ts", ["window + 1;", "window;"], ["?? 7", "?? 2"]),
    error: /^ER_DUPLICATEMSG$/,
    story: /between the two, .*timer expired/,
  },
  "endless_loop.ts": {
    source: changed(STOP_AND_WAIT, ["if (!frame) return;", "while (!frame);"]),
    error: /^HANG$/,
    story: /^\w+\.EV_PHYSICALREADY at .* never returned/,
  },
};
