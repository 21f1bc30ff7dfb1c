import assert from "node:assert/strict";

const WORKERS = new URL("../../src/support/workers.ts", import.meta.url);

Deno.test("a worker that is let go frees the process, however often it was held", async () => {
  const program = `
    import { holdProcess } from "${WORKERS}";
    const worker = new Worker("data:text/javascript,onmessage = () => postMessage(7)", { type: "module" });
    for (const holds of [true, false, false, true, true]) holdProcess(worker, holds);
    worker.onmessage = ({ data }) => { console.log("answer " + data); holdProcess(worker, false); };
    worker.postMessage(0);`;
  const { code, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", program],
    signal: AbortSignal.timeout(60_000),
  }).output();
  assert.deepEqual([code, new TextDecoder().decode(stdout)], [0, "answer 7\n"]);
});
