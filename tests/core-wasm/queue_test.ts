import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bareCore } from "../../bench/bare_core.ts";
import { Clock, ErrorCode, EventType, Status, Word } from "../../core-wasm/assembly/abi.ts";

// Delays of every magnitude, with many ties and many on the edges of the wheel's slots.
const delay = fc.oneof(
  fc.integer({ min: 1, max: 4 }),
  fc.tuple(fc.integer({ min: 0, max: 44 }), fc.integer({ min: -1, max: 1 }))
    .map(([bits, offset]) => Math.max(1, 2 ** bits + offset)),
  fc.integer({ min: 1, max: 20_000_000 }),
);
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ start: delay }) },
  { weight: 1, arbitrary: fc.record({ stop: fc.nat() }) },
  { weight: 2, arbitrary: fc.record({ wait: delay }) },
);

Deno.test("the queue agrees with a sorted list under starts, stops and pauses", async () => {
  await fc.assert(
    fc.property(fc.array(step, { maxLength: 300, size: "max" }), (steps) => {
      const core = bareCore();
      const { calls, words } = core;
      calls.next(0);
      calls.next(0); // Both have booted, and node 1 is running.
      calls.setHandler(EventType.Timer0, 1);
      let now = 1;
      const pending: { id: number; time: number }[] = [];
      const expireBy = (limit: number) => {
        calls.setLimits(limit, Infinity);
        pending.sort((a, b) => a.time - b.time || a.id - b.id);
        const due = pending[0]?.time <= limit ? pending.shift() : undefined;
        assert.equal(calls.next(0), due ? EventType.Timer0 : Status.TimeReached);
        assert.equal(core.clock(Clock.Now), now = due?.time ?? limit);
        if (due) assert.equal(words[Word.TimerId], due.id);
      };
      for (const action of steps) {
        if ("start" in action) {
          const id = calls.startTimer(EventType.Timer0, action.start, 0, 0);
          pending.push({ id, time: now + action.start });
        } else if ("wait" in action) {
          expireBy(now + action.wait);
        } else if (pending.length > 0) {
          const [{ id }] = pending.splice(action.stop % pending.length, 1);
          assert.equal(calls.stopTimer(id), 0);
          assert.equal(calls.stopTimer(id), -ErrorCode.BadTimerId);
        }
        assert.ok(calls.earliestEvent() <= Math.min(...pending.map(({ time }) => time)));
      }
      while (pending.length > 0) expireBy(2 ** 53);
      assert.equal(calls.earliestEvent(), Infinity);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("200,000 timers with one expiry fire in the order they were started", () => {
  const { calls, words } = bareCore();
  calls.next(0);
  calls.setHandler(EventType.Timer0, 1);
  for (let index = 0; index < 200_000; index++) {
    calls.startTimer(EventType.Timer0, 2 ** 40, index, 7);
  }
  calls.next(0);
  for (let index = 0; index < 200_000; index++) {
    calls.next(0);
    if (words[Word.DataLow] !== index || words[Word.DataHigh] !== 7) assert.fail(`timer ${index}`);
  }
});
