import { EventType, Word } from "../../../core-wasm/assembly/abi.ts";
import { serve } from "../../../src/protocol/worker/serve.ts";

// A program is the number of times that a node's timer expires before the node gives up.
serve(async ({ core: { calls, words }, thread, code, nodes, extras }) => {
  await new Promise((resolve) => setTimeout(resolve, 5));
  const left = new Map(nodes.map(({ number, program }) => [number, code[program]]));
  return {
    run() {
      while (true) {
        const event = calls.next(thread);
        if (event < 0) return event;
        const node = words[Word.Node];
        if (event === EventType.Reboot) calls.setHandler(EventType.Timer0 + 1, 1);
        else left.set(node, left.get(node) - 1);
        if (left.get(node) === 0) throw new Error(extras.lastWords);
        calls.startTimer(EventType.Timer0 + 1, 1000, 0, 0);
      }
    },
    explain: ({ message }) => ({ kind: "exception", message, status: 1, stack: [] }),
    close() {},
  };
});
