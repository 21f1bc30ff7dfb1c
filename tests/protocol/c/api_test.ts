import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { join } from "node:path";
import { Call } from "../../../core-wasm/assembly/abi.ts";
import { ROOT } from "../../support.ts";
import { PAIR, programs } from "./harness.ts";

const folder = programs();
const topologyFor = (entry: string) => `compile = "v3.c" rebootfunc = "${entry}" ${PAIR}`;

Deno.test("the CNET_rand family gives MT19937's published values, halved", async () => {
  const [first, tenThousandth] = [3499211612 >>> 1, 4123659995 >>> 1];
  strictEqual(
    (await folder.run(topologyFor("streams"))).output,
    `${first} ${tenThousandth} ${first}\n`,
  );
});

Deno.test("printf gives its count even when nobody reads the text", async () => {
  const { output } = await folder.run(topologyFor("unread"), { watch: [] });
  strictEqual(output, "5 5 ");
});

Deno.test("handlers of the wrong type are called, and can be read back", async () => {
  strictEqual((await folder.run(topologyFor("loose_handlers"))).output, "1 33 16 none 18 1001 -6 ");
});

Deno.test("each node has its own variables, however large, until it reboots", async () => {
  const { output } = await folder.run(topologyFor("variables"), {
    args: ["word"],
    controls: [{ time: 100, action: "reboot", node: 0 }],
  });
  strictEqual(output, "a 6 0 0 word\nb 6 0 0 word\na 6 0 0 word\na 899999\nb 899999\n");
});

Deno.test("typed lines, drawings, LEDs and the trace reach the core", async () => {
  const { records } = await folder.run(topologyFor("console"), {
    watch: ["drawings", "display"],
    controls: [{ time: 100, action: "type", node: 0, text: "hello" }],
  });
  const later = records.filter(({ time }) => time >= 100);
  const only = <Type>(type: Type) =>
    later.filter((record): record is typeof record & { type: Type } => record.type === type);
  const [drawing] = only("drawing" as const);
  deepStrictEqual([drawing.text, drawing.fields], ["hello", [
    { colour: "red", width: 10 },
    { colour: "#00ff00", width: 6 },
  ]]);
  deepStrictEqual(only("traceText" as const).map(({ text }) => text), ["read 6\n"]);
  deepStrictEqual(only("enter" as const).map(({ data }) => data), [42]);
  const [name] = only("traceName" as const);
  const calls = only("call" as const);
  deepStrictEqual(calls.map(({ call }) => call), [
    Call.ReadKeyboard,
    Call.WritePhysical,
    Call.SetLed,
  ]);
  deepStrictEqual([name.text, calls[1].values, calls[2].text], [
    "line",
    [1, name.address, 6],
    "blue",
  ]);
});

Deno.test("a replacement application layer makes and judges the messages", async () => {
  const protocol = join(ROOT, "topologies", "c", "flooding", "flooding.c");
  const { output, failure } = await folder.run(
    `compile = "'${protocol.replaceAll("\\", "/")}'" ${PAIR}`,
    {
      application: "layer.c",
    },
  );
  deepStrictEqual(output.match(/^\w: .*/gm), [
    "b: a says 100",
    "a: b says 101",
    "b: a says 102",
    "a: b says 103",
  ]);
  strictEqual(failure?.code, "ER_NOTFORME");
});

Deno.test("C, TypeScript and a mixture of the two give identical statistics", async () => {
  const statisticsOf = async (first: string, second: string) =>
    (await folder.run(
      `probframeloss = 3 probframecorrupt = 3 maxmessagesize = 2000bytes
       host a { compile = "${first}", wan to b } host b { compile = "${second}" }`,
      { profile: "3.4", seed: 7, until: 600e6 },
    )).statistics;
  const c = await statisticsOf("twin.c", "twin.c");
  ok(c.messagesDelivered > 100 && c.framesLost > 10 && c.framesCorrupted > 10);
  deepStrictEqual(await statisticsOf("twin.ts", "twin.ts"), c);
  deepStrictEqual(await statisticsOf("twin.c", "twin.ts"), c);
});
