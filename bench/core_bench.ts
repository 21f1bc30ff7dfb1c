// The core's parts, called from this thread with no protocol.
import { Checksum, EventType } from "../core-wasm/assembly/abi.ts";
import type { Core } from "../src/core/core.ts";
import { bareCore } from "./bare_core.ts";
import { mobileField } from "./networks.ts";

const REPEATS = 100_000;

/** A core whose nodes have all booted and handle `event`. The last one is running. */
function booted(event: EventType, nodes = 2, topology?: string): Core {
  const core = bareCore(topology);
  for (let node = 0; node < nodes; node++) {
    core.calls.next(0);
    core.calls.setHandler(event, 1);
    core.calls.setHandler(EventType.Timer0, 1);
  }
  core.calls.startTimer(EventType.Timer0, 1, 0, 0);
  core.calls.next(0);
  return core;
}

function bench(group: string, name: string, prepare: () => () => unknown, repeats = REPEATS): void {
  Deno.bench({ group, name: `${name} × ${repeats}` }, (timer) => {
    const operation = prepare();
    timer.start();
    for (let count = 0; count < repeats; count++) operation();
    timer.end();
  });
}

for (const pending of [4, 20_000, 1_000_000]) {
  bench("queue", `expire and restart a timer, ${pending} pending`, () => {
    const { calls } = booted(EventType.Timer0);
    const start = (): number => calls.startTimer(EventType.Timer0, 1 + calls.rand() % 2e6, 0, 0);
    for (let count = 0; count < pending; count++) start();
    return () => calls.next(0) + start();
  });
}

for (const size of [128, 16_384]) {
  for (const kind of [Checksum.Ccitt, Checksum.Crc16, Checksum.Crc32, Checksum.Internet]) {
    bench(`checksums of ${size} bytes`, Checksum[kind], () => {
      const core = bareCore();
      const bytes = crypto.getRandomValues(new Uint8Array(size));
      return () => core.calls.checksum(kind, core.port.stage(bytes));
    }, 1000);
  }
  bench("frame path", `write, carry and read ${size} bytes`, () => {
    const core = booted(EventType.PhysicalReady);
    const frame = new Uint8Array(size);
    return () => {
      core.calls.writePhysical(1, core.port.stage(frame), 0);
      core.calls.next(0);
      core.calls.readPhysical(size);
    };
  });
}

for (const radios of [100, 10_000]) {
  const topology = mobileField(radios);
  bench("propagation", `send from the edge of ${radios} radios`, () => {
    const core = booted(EventType.Timer0, radios, topology);
    const frame = new Uint8Array(64);
    return () => {
      core.calls.writePhysical(1, core.port.stage(frame), 0);
      core.calls.startTimer(EventType.Timer0, 1000, 0, 0);
      core.calls.next(0);
    };
  }, 10_000);
}
