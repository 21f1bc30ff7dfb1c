import { deepStrictEqual, rejects, strictEqual } from "node:assert";
import { simulate, TWO_HOSTS } from "../simulate.ts";
import { outcomeOf } from "./outcome.ts";

function cheat(node, [call]) {
  const calls = {
    direct: () => node.writeDirect(-1, new Uint8Array(1)),
    reliable: () => node.writePhysicalReliable(1, new Uint8Array(1)),
    loopback: () => node.writePhysicalReliable(0, new Uint8Array(1)),
    shared: () => node.shmem(8),
  };
  node.on("timer1", () => tell(attempt(calls[call])));
  node.startTimer("timer1", 10);
}

Deno.test("a forbidden short cut stops the run at the call, though errors are caught", async () => {
  const messages = {
    direct: "writeDirect() was called, but direct writes are forbidden",
    reliable: "writePhysicalReliable() was called, but reliable writes are forbidden",
    shared: "shmem() was called, but shared memory is forbidden",
  };
  for (const [shortCut, message] of Object.entries(messages)) {
    const run = simulate(TWO_HOSTS, cheat, { args: [shortCut], forbid: [shortCut] });
    await rejects(run, ({ failure }) => {
      deepStrictEqual([failure.kind, failure.message], ["forbidden", message]);
      strictEqual(failure.stack[0].function.split(".").at(-1), shortCut);
      return true;
    });
  }
});

Deno.test("a reliable write on the loopback link is no short cut", async () => {
  const { told } = await simulate(TWO_HOSTS, cheat, { args: ["loopback"], forbid: ["reliable"] });
  deepStrictEqual(told, [["ok"], ["ok"]]);
});

Deno.test("a short cut that is allowed is noted, and no other", async () => {
  for (const shortCut of ["direct", "reliable", "shared"]) {
    const { shortCuts, failure, only } = await outcomeOf(TWO_HOSTS, cheat, {
      args: [shortCut],
      forbid: ["files"],
    });
    deepStrictEqual([shortCuts, failure], [[shortCut], undefined]);
    deepStrictEqual(only("shortCut").map((record) => record.shortCut), [shortCut]);
  }
});
