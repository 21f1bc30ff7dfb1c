import assert from "node:assert/strict";
import { TWO_HOSTS } from "../../simulate.ts";
import { denet, folderWith } from "../../support.ts";
import { failureOf, MODES, runText, toldBy } from "./harness.ts";

const DATES = `[
  new Date(2001, 1, 3, 4, 5).toISOString(), String(new Date(1e12)), new Date(1e12).getHours(),
  new Date(1e12).toDateString(), new Date(1e12).toTimeString(), new Date(1e12).toLocaleString(),
  new Date(1e12).toLocaleTimeString("xx"), new Date(1e12).getTimezoneOffset(), String(new Date(NaN)),
  new Date(1e12).setHours(3), new Date(1e12).toLocaleString("de", { timeZone: "Asia/Tokyo" }),
  ["2001-02-03", "2001-02-03T04:05", "2001-02-03 04:05:06.7", "2001-02-03T04:05+02:00", "2/3/2001",
    "Feb 3 2001 4:05 PM", "3 Feb 2001 04:05 EST", "Feb 3 2001 04:05 -0100", "Feb 3 2001 (UTC)", "2001-2-3",
    String(new Date(1e12)), "soon"].flatMap((text) => [Date.parse(text), +new Date(new String(text))]),
  (1234.5).toLocaleString(), [1234n].toLocaleString(), "ä".localeCompare("z"), "I".toLocaleLowerCase(),
  new Intl.NumberFormat().format(1234.5), Intl.DateTimeFormat().resolvedOptions().timeZone,
  new (new Intl.Collator().constructor)().resolvedOptions().locale,
]`;
const NOW =
  `[Date.now(), +new Date(), Date(), new Intl.DateTimeFormat("en", { timeStyle: "medium" }).format(),
  new Intl.DateTimeFormat().formatToParts().at(-1).value]`;

Deno.test("dates and locales are the simulation's, whatever the machine's are", async () => {
  using folder = folderWith({
    NET: TWO_HOSTS,
    "protocol.ts": `export default (node) => {
      node.setTimeOfDay(86405);
      if (node.number === 0) node.writeStdout(JSON.stringify([${DATES}, ${NOW}]));
    }`,
  });
  const plain = await new Deno.Command(Deno.execPath(), {
    args: ["eval", `console.log(JSON.stringify(${DATES}))`],
    env: { TZ: "UTC", LC_ALL: "en_US.UTF-8" },
  }).output();
  const env = { TZ: "Asia/Tokyo", LC_ALL: "sv_SE.UTF-8", LANG: "sv_SE.UTF-8" };
  for (const flags of [[], ["--sandbox"]]) {
    const { stdout } = await denet(["-WTq", "-e1s", ...flags, "NET"], { cwd: folder.path, env });
    const [dates, now] = JSON.parse(stdout.replaceAll("\u202f", " "));
    // Windows takes neither from the environment, so there is nothing to compare with.
    if (Deno.build.os !== "windows") {
      assert.deepEqual(
        dates,
        JSON.parse(new TextDecoder().decode(plain.stdout).replaceAll("\u202f", " ")),
      );
    }
    const text = "Fri Jan 02 1970 00:00:05 GMT+0000 (Coordinated Universal Time)";
    assert.deepEqual(now, [86405000, 86405000, text, "12:00:05 AM", "1970"]);
  }
});

Deno.test("objects print alike in both modes", async () => {
  const source = `class Own extends Error { name = "Own"; }
    export default (node) => console.error({ a: [1, {}] }, new Map([[1, 2]]), Uint8Array.of(1),
      new (class Queue {})(), new Date(0), Object.assign(new RangeError("r"), { stack: "" }), node.links[0]);`;
  for (const mode of MODES) {
    const { records } = await runText(source, mode);
    assert.equal(
      new TextDecoder().decode(records.find(({ type }) => type === "stderr").bytes),
      "{ a: [ 1, {} ] } Map(1) { 1 => 2 } Uint8Array(1) [ 1 ] Queue {} 1970-01-01T00:00:00.000Z " +
        "[RangeError: r] LinkObject { number: 0, type: 'loopback', name: 'lo' }\n",
    );
  }
});

Deno.test("a failed console.assert prints its place, or in a strict run ends it", async () => {
  const source = `export default () => {
    console.assert(true, "unseen");
    try { console.assert(false, "%d lost", 3); } catch { tell("caught"); }
  }`;
  const { records } = await runText(source);
  const printed = new TextDecoder().decode(records.find(({ type }) => type === "stderr").bytes);
  assert.match(printed, /^Assertion failed: 3 lost \(.*protocol\.ts:3\)\n$/);
  const { kind, message, stack } = await failureOf(source, { isolate: true, strict: true });
  assert.deepEqual([kind, message, stack[0].line], ["assertion", "Assertion failed: 3 lost", 3]);
});

Deno.test("node:assert judges as it does in Node, and fails at the protocol's line", async () => {
  const imports = `import loose, { deepEqual, AssertionError } from "node:assert";
    import strict from "node:assert/strict";`;
  for (const mode of MODES) {
    const [outcomes] = await toldBy(
      `${imports} export default () => tell(...[
        () => loose.equal(1, "1"), () => deepEqual([1], ["1"]), () => strict.throws(() => strict(0), AssertionError),
        () => strict.equal(1, "1"), () => loose.strict.deepEqual([1], ["1"]), () => loose.match("a", /b/),
        () => strict.ok(0, new RangeError()), () => strict.equal(),
      ].map(attempt));`,
      mode,
    );
    const failed = Array(3).fill("AssertionError");
    assert.deepEqual(outcomes, ["ok", "ok", "ok", ...failed, "RangeError", "TypeError"]);
    for (
      const [call, text] of [["strict(0)", /not 0$/], ["strict.equal(1, 2)", /1 !== 2$/]] as const
    ) {
      const { kind, message, stack } = await failureOf(
        `${imports}\nexport default () => ${call}`,
        mode,
      );
      assert.deepEqual([kind, stack[0].line], ["assertion", 3]);
      assert.match(message, text);
    }
  }
});

Deno.test("a frame's fields are reported only when its layout is known", async () => {
  const source = `import { defineFrame } from "denet";
    const Frame = defineFrame({ kind: ["data", "ack"], seq: "u16", sum: "ipChecksum" });
    const Peek = defineFrame({ first: "u8" });
    export default (node) => {
      node.on("timer1", () => {
        node.writePhysical(1, Frame.encode({ kind: "ack", seq: 3, payload: new Uint8Array(2) }));
      });
      node.on("physicalReady", () => {
        if (node.number === 0) return;
        const { data } = node.readPhysical();
        node.writePhysical(1, data);
        Frame.decode(data);
        node.writePhysical(1, data);
        node.writePhysical(1, data.subarray(1));
        Peek.decode(data);
        node.writePhysical(1, data);
      });
      if (node.number === 0) node.startTimer("timer1", 1);
    }`;
  const fieldsOf = async (options) =>
    (await runText(source, options)).records.filter(({ type }) => type === "fields")
      .map(({ fields }) => fields.map(Object.values).join(" "));
  const expected = "kind,0,1,ack,named seq,1,2,3,unsigned sum,3,2,0xfcfe,hex " +
    "payload,5,2,2 bytes,bytes";
  for (const mode of MODES) {
    const described = await fieldsOf({ ...mode, watch: ["fields"] });
    assert.deepEqual(described, [expected, expected]);
    assert.deepEqual(await fieldsOf(mode), []);
  }
});

Deno.test("Buffer works and has no pool", async () => {
  const source = `export default (node) => {
    const header = Buffer.alloc(4);
    header.writeUInt32BE(258);
    const frame = Buffer.concat([header, Buffer.from("hé")]);
    node.on("timer1", () => node.writePhysical(1, frame));
    node.on("physicalReady", () => {
      const got = Buffer.from(node.readPhysical().data);
      tell(got.readUInt32BE(0), got.slice(4).toString(), got.toString("base64"), got.equals(frame),
        Buffer.isBuffer(got.subarray(1)), got instanceof Buffer, got.buffer.byteLength,
        Buffer.from("a").buffer.byteLength, Deno.inspect(header), attempt(() => got.readUInt8(9)));
    });
    node.startTimer("timer1", 1);
  }`;
  for (const mode of MODES) {
    assert.deepEqual(
      (await toldBy(source, mode))[0],
      [258, "hé", "AAABAmjDqQ==", true, true, true, 7, 1, "<Buffer 00 00 01 02>", "RangeError"],
    );
  }
});

Deno.test("each of Deno's globals is given, or says by name why it is not", async () => {
  // Properties of a window or a worker, rather than things that a program uses.
  const ignored =
    /^(on[a-z]+|window|Window|name|closed?|alert|confirm|prompt|\w*Storage|Navigator|Location)$/;
  const names = Object.getOwnPropertyNames(globalThis).filter((name) => !ignored.test(name));
  const uses = names.filter((name) => name !== "undefined").map((name) =>
    `() => void ${name}.valueOf`
  );
  const source = `export default () => tell(...[${uses}].flatMap((use) => {
    try { return use() ?? []; } catch (error) { return error.message; }
  }))`;
  for (const mode of MODES) {
    const [messages] = await toldBy(source, { ...mode, onWarning: () => {} });
    assert.ok(messages.some((one) => /^Temporal is .*: it would show real time/.test(one)));
    assert.deepEqual(
      messages.filter((one) => !/^\w+ is not available to protocols: /.test(one)),
      [],
    );
  }
});
