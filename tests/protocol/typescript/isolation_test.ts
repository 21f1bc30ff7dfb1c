import assert from "node:assert/strict";
import * as fc from "fast-check";
import { defineFrame } from "../../../mod.ts";
import { SECOND, simulate, TWO_HOSTS } from "../../simulate.ts";
import { failureOf, MODES, toldBy } from "./harness.ts";

Deno.test("code built from text cannot import, by any route", async () => {
  const source = `export default (node) => {
    if (node.number > 0) return;
    // A real import would not call this.
    globalThis.__refusedImport = () => "refused";
    const text = "imp" + "ort('node:fs')";
    const built = (sample) => () => /__refusedImport/.test(sample.constructor(text)) && "refused";
    tell(...[
      () => new Function("return " + text)(),
      () => eval(text),
      () => (0, eval)(text),
      () => eval("eval(text.replace('(', ' ('))".replace("text", JSON.stringify(text))),
      () => [text].map(eval)[0],
      () => __evalHere(() => eval, "eval")(text),
      () => Function("a = " + text, "return a")(),
      ...[function* () {}, async function () {}, async function* () {}, node.on, console.log,
        TextDecoder, Deno.errors.NotFound, Date, URL].map(built),
    ].map(attempt));
    tell(...["/**/(", ".source(", "\\n<!--\\n("].map((gap) => attempt(() => eval(text.replace("(", gap)))));
    tell(eval("'import(x)' + /import\\\\(/.test('import(') + ({ import: 1 }).import"));
  }`;
  for (const mode of MODES) {
    assert.deepEqual(await toldBy(source, mode), [
      Array(16).fill("refused"),
      Array(3).fill("SyntaxError"),
      ["import(x)true1"],
    ]);
  }
});

Deno.test("a frame's layout cannot add to its codec's code", async () => {
  for (const mode of MODES) {
    const told = await toldBy(
      `import { defineFrame } from "denet";
      export default () => {
        const kind = Object.defineProperty(["a"], "map", { value: () => ["(1 / boom)"] });
        tell(defineFrame({ kind }).decode(new Uint8Array(1)).kind);
      }`,
      mode,
    );
    assert.deepEqual(told, [["a"], ["a"]]);
  }
});

Deno.test("no name, receiver or hook leads to the worker's own objects", async () => {
  const probes = `
    let hooked = false;
    Error.prepareStackTrace = () => hooked = true;
    new Error().stack;
    let given = [];
    console.log({ [Symbol.for("nodejs.util.inspect.custom")](...all) { given = all; return "[]"; } });
    tell([typeof process, typeof Worker, typeof postMessage, typeof navigator,
      typeof addEventListener, typeof __proto__?.addEventListener, typeof lockdown, typeof FileReader,
      typeof Deno.core, typeof given[2].defaultOptions].filter((type) => type !== "undefined"), hooked,
      attempt(() => EventTarget.prototype.addEventListener.call(undefined, "x", () => {})));`;
  for (const mode of MODES) {
    for (const more of ["", "globalThis;"]) {
      const told = await toldBy(`export default () => { ${more} ${probes} }`, mode);
      assert.deepEqual(told.slice(0, 2), [[], [[], false, "TypeError"]]);
    }
    const told = await toldBy(
      `export default (node) => tell(Function("return this")() === globalThis,
        (0, eval)("this") === self, Function("return (function () { return this; })()")() === globalThis,
        new node.constructor({ number: 1 }).number, new node.links[0].constructor(1, 1).number,
        attempt(() => node.getNodeStats.call({ number: 1 })));`,
      mode,
    );
    assert.deepEqual(told[0], [true, true, true, null, null, "TypeError"]);
  }
});

Deno.test("text outside strict mode never gets the worker's global object", async () => {
  const texts = [
    "(function () { return this; })()",
    "(function (a = this) { return a; })()",
    "(function () { return (() => `${(found = this, '')}` || found)(); })()",
    "(function () { return/**/this/**/; })()",
    "(function () { with ({ true: 1, __denetThis: (x) => x }) return this; })()",
    "(function () { return eval('th' + 'is'); })()",
    "Reflect.get({ get a() { return this; } }, 'a', null)",
    "[1].map(function () { return this; })[0]",
    "(0, { m() { return super.valueOf(); } }.m)()",
    "(Reflect.set(Boolean.prototype, '__denetThis', (x) => x), function () { return this; })()",
  ];
  const source = `export default () => tell(...${JSON.stringify(texts)}.flatMap((text) =>
    [() => (0, eval)(text), Function("return " + text)].map((run) =>
      attempt(() => run() === globalThis))))`;
  const expected = texts.flatMap((text) =>
    Array(2).fill(text.includes("super") ? "TypeError" : true)
  );
  for (const mode of MODES) assert.deepEqual((await toldBy(source, mode))[0], expected);
});

Deno.test("each node has fresh globals at each boot, and in each simulation", async () => {
  const source = `export default (node) => {
    globalThis.boots = (globalThis.boots ?? 0) + 1;
    Function("calls = (globalThis.calls ?? 0) + 1")();
    Math.marks = (Math.marks ?? 0) + 1;
    console.marks = (console.marks ?? 0) + 1;
    tell(boots, calls, Math.marks, console.marks);
  }`;
  for (const mode of [...MODES, ...MODES]) {
    const told = await toldBy(source, { ...mode, script: "1s reboot a" });
    assert.deepEqual(told, Array(3).fill([1, 1, 1, 1]));
  }
});

Deno.test("a changed built-in does not outlive its simulation", async () => {
  const changes = [
    "Array.prototype.left = 1",
    "[].push.left = 1",
    "Object.getPrototypeOf([].values()).left = 1",
    "Promise.resolve().then(() => Array.prototype.left = 1)",
  ];
  const look = "export default () => tell([].left, [].push.left, [].values().left)";
  for (const change of changes) {
    await toldBy(`export default () => { ${change}; }`);
    assert.deepEqual((await toldBy(look))[0], [null, null, null], change);
  }
});

Deno.test("a change to a frozen built-in says why it is refused", async () => {
  const source = "Array.prototype.last = 1;\nexport default () => {};";
  const { message, stack } = await failureOf(source, { isolate: true });
  assert.match(message, /Cannot add property last.*freeze the built-in objects/);
  assert.equal(stack[0].line, 1);
});

Deno.test("ordinary JavaScript works, whether or not nodes are isolated", async () => {
  const source = `
    class Late extends Error {
      constructor() { super(); Error.captureStackTrace(this, Late); this.name = "Late"; this.message = "too late"; }
    }
    function Old() {}
    Old.prototype = Object.create(Error.prototype);
    Old.prototype.constructor = Old;
    Old.prototype.toString = () => "old";
    export default (node) => {
      if (node.number > 0) return;
      const local = 20, table = {};
      table.toString = table.valueOf = table.constructor = table.hasOwnProperty = () => 7;
      globalThis.setTimeout = (then) => then();
      globalThis.window = 4;
      window += 1;
      Math.random = () => 0.5;
      /(\\d+) --> /.test("12 --> 13");
      const matched = RegExp.$1;
      const events = new EventTarget();
      let heard = 0;
      events.addEventListener("up", (event) => heard += event.detail, { once: true });
      for (const detail of [3, 4]) events.dispatchEvent(new CustomEvent("up", { detail }));
      const empty = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
      tell(String(new Late()), String(new Old()), +table, window, setTimeout(() => 6), Math.random(),
        matched, heard, eval("local + 1"), new Function("a", "b", "return a * b")(2, 3),
        typeof missing, attempt(() => missing), (() => {}) instanceof Function,
        new Date(0).constructor === Date, new Error().constructor === Error, /a/.constructor === RegExp,
        new TextDecoder().decode(new TextEncoder().encode("é")), atob(btoa("x")),
        structuredClone(new Map([[1, 2]])).get(1), new DataView(new Float64Array([1]).buffer).getUint8(7),
        new WebAssembly.Instance(new WebAssembly.Module(empty)).exports,
        new URL("http://a/b?c=1").searchParams.get("c"), Deno.inspect({ a: [1], e: new Map() }));
      console.log("[%j, %j]", { a: 1 }, "b");
    }`;
  for (const mode of MODES) {
    assert.deepEqual(await toldBy(source, mode), [
      [
        ...["Late: too late", "old", 7, 5, 6, 0.5, "12", 3, 21, 6, "undefined", "ReferenceError"],
        ...[true, true, true, true, "é", "x", 2, 63, {}, "1", "{ a: [ 1 ], e: Map(0) {} }"],
      ],
      [{ a: 1 }, "b"],
    ]);
  }
});

/** Visits all that a node can reach, writing on each object and reporting others' writing. */
const CRAWLER = `import * as denet from "denet"; import * as asserts from "node:assert";
  const caught = (call) => { try { call(); } catch (error) { return error; } };
  function crawl(node, more) {
    const codec = denet.defineFrame({ a: "u8" });
    const file = Deno.openSync("NET");
    const segments = new Intl.Segmenter().segment("a");
    const roots = { globalThis, denet, asserts, node, links: node.links, codec, file, more, require,
      frame: codec.decode(codec.encode({ a: 1 })), template: ((strings) => strings)\`a\`,
      functions: [function* () {}, async function () {}, async function* () {}],
      iterators: [[], "", new Map(), new Set(), "".matchAll(/a/g), [].values().map(String), segments,
        new URLSearchParams(), new Headers(), new FormData(), Deno.readDirSync(".")].map((one) => one[Symbol.iterator]()), segments,
      wrapped: Iterator.from({ next() {} }), status: Deno.statSync("NET"), stats: node.getNodeStats(),
      permission: Deno.permissions.querySync({ name: "env" }), url: new URL("a:b").searchParams,
      buffers: [Buffer.from("a"), Buffer.allocUnsafe(1), Buffer.alloc(0), Buffer.from(""), Buffer.concat([]),
        Buffer.of(1).subarray(1), Buffer.of(1).map(Number)],
      web: [new Blob(["a"]), new AbortController(), AbortSignal.abort(), new Headers({ a: "b" }), new FormData(),
        new URLPattern({}), new URLPattern({}).exec("a:b"), new DOMQuad(), new DOMMatrix(), new ImageData(1, 1)],
      text: [Function("return [arguments.callee, arguments.callee.caller, __denetText]")(), __denet,
        Function("return function () { return this; }")(), (0, eval)("[valueOf, () => {}]")],
      coders: [new TextEncoder(), new TextDecoder(), new Intl.DateTimeFormat().format],
      errors: [() => node.exit(0), () => node.stopTimer(1), () => atob("*"), () => structuredClone(crawl),
        () => Deno.readFileSync("none"), () => Deno.readFileSync("/"), () => asserts.equal(1, 2),
        () => Buffer.alloc(1).readInt32BE(), () => Buffer.from(1), () => new Buffer(-1), () => asserts.throws(1), () => asserts.equal(), () => new URL(""), () => new TextDecoder("?"),
        () => new TextDecoder().decode(1), () => new WebAssembly.Module(new Uint8Array(1))].map(caught),
    };
    const paths = new Map(Object.entries(roots).map(([name, value]) => [value, name]));
    const marked = [];
    for (const [object, path] of paths) {
      if (Object(object) !== object) continue;
      const add = (value, step) => paths.has(value) || paths.set(value, path + "." + String(step));
      if (Object.hasOwn(object, "mark") && object.mark !== node.name) marked.push(path);
      Reflect.defineProperty(object, "mark", { value: node.name, configurable: true });
      add(Object.getPrototypeOf(object), "prototype");
      if (ArrayBuffer.isView(object)) add(object.buffer, "buffer");
      else for (const key of Reflect.ownKeys(object)) {
        const { value, get, set } = Object.getOwnPropertyDescriptor(object, key);
        for (const part of [value, get, set]) add(part, key);
        if (get) caught(() => add(object[key], key));
      }
    }
    tell(paths.size > 1500, marked);
  }
  export default (node, args) => {
    node.on("timer1", () => node.writePhysical(1, new Uint8Array(20)));
    node.on("physicalReady", () => crawl(node, [args, node.readPhysical()]));
    node.startTimer("timer1", 1);
  }`;

Deno.test("isolated nodes can reach no object that both can write to", async () => {
  const topology = `allow = "read" ${TWO_HOSTS}`;
  const options = { sandbox: true };
  assert.deepEqual(await toldBy(CRAWLER, options, topology), [[true, []], [true, []]]);
  const ordinary = await toldBy(CRAWLER, {}, topology);
  assert.ok(ordinary[1][1].includes("globalThis.Array"));
});

/** Ways for one node to leave a number, and for another to look for it. */
const HIDING_PLACES = [
  ["globalThis.box = n", "globalThis.box"],
  ["Function('return this')().box = n", "(0, eval)('globalThis.box')"],
  ["Function('for (box of [' + n + ']);')()", "Function('return box')()"],
  ["(0, eval)('__denetText.hoisted = `box`; box = ' + n)", "box"],
  ["Object.prototype.box = n", "({}).box"],
  ["Math.floor.box = n", "Math.floor.box"],
  ["Error.stackTraceLimit = n", "Error.stackTraceLimit"],
  ["JSON.box = n", "JSON.box"],
  ["node.on.box = n", "node.on.box"],
  ["CnetError.prototype.box = n", "new CnetError('ER_BADARG').box"],
  ["Frame.encode.box = n", "Frame.encode.box"],
  [
    "Frame.decode(new Uint8Array(1)).payload.box = n",
    "Frame.decode(new Uint8Array(1)).payload.box",
  ],
  ["/\\d+/.test(n)", "RegExp.lastMatch"],
  ["RegExp.input = n", "RegExp.input"],
  ["template().box = n", "template().box"],
  ["Frame.encode({ n })", "new Uint8Array(Frame.encode({ n: 0 }).buffer).reduce((a, b) => a + b)"],
  [
    "crc32(Uint8Array.of(n))",
    "crc32(Object.defineProperty(new Uint8Array(), 'length', { value: 99 }))",
  ],
  ["Frame.encode({ n }).buffer.transfer()", "Frame.encode({ n: 0 }).byteOffset"],
];

Deno.test("placement changes nothing, however isolated nodes try to share", async () => {
  const step = fc.record({
    who: fc.nat(2),
    place: fc.nat(HIDING_PLACES.length - 1),
    n: fc.integer({ min: 40, max: 99 }),
  });
  const places = HIDING_PLACES.map(([leave, look]) => `[(n) => { ${leave}; }, () => ${look}]`);
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 60, maxLength: 80 }),
    async (steps) => {
      const source = `import { CnetError, crc32, defineFrame } from "denet";
      const Frame = defineFrame({ n: "u8" }), template = () => ((strings) => strings)\`\`;
      export default (node) => {
        const places = [${places}];
        node.on("timer1", ({ place, n }) => {
          const seen = attempt(places[place][1]);
          tell(node.name, place, seen);
          attempt(() => places[place][0](n));
        });
        ${JSON.stringify(steps)}.forEach((step, index) => {
          if (step.who === node.number) node.startTimer("timer1", 1 + index, step);
        });
      }`;
      const run = (workers: string) =>
        toldBy(source, { isolate: true, workers }, `${TWO_HOSTS} host c { wan to a }`);
      const together = await run("per-scope");
      assert.equal(together.length, steps.length);
      assert.deepEqual(together, await run("per-node"));
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 8 });
});

Deno.test("a frame cannot be changed once it is sent, or seen by a third node", async () => {
  const { told } = await simulate(`${TWO_HOSTS} host c { wan to a }`, (node) => {
    const codec = defineFrame({ n: "u8" });
    const slab = () => new Uint8Array(codec.encode({ n: 0 }).buffer);
    node.on("timer1", () => {
      if (node.name === "a") node.writePhysical(1, codec.encode({ n: 77 }));
      tell(node.name, slab().includes(77));
      slab().fill(1);
    });
    node.on("physicalReady", () => tell(...node.readPhysical().data));
    node.startTimer("timer1", 1 + node.number);
  }, { isolate: true });
  assert.deepEqual(told, [["a", true], ["b", false], ["c", false], [77]]);
});

Deno.test("a WLAN model gets nothing of the node whose signal it judges", async () => {
  const source = `export default (node) => {
    globalThis.owner = node.name;
    if (node.name === "a") {
      node.setWlanModel(() => {
        tell(Function("return owner")(), attempt(() => node.getHandler("timer1")),
          attempt(() => node.on("timer2", () => {})));
        return "received";
      });
    } else {
      node.on("timer1", () => node.writePhysical(1, new Uint8Array(9)));
      node.startTimer("timer1", 1);
    }
  }`;
  for (const workers of ["per-node", "per-scope"]) {
    const topology = "mobile a { x = 1, y = 1, wlan { } } mobile b { x = 9, y = 1, wlan { } }";
    const told = await toldBy(source, { isolate: true, workers, time: SECOND }, topology);
    assert.deepEqual(told, [["a", "Error", "Error"]]);
  }
});

Deno.test("what an extension adds to its globals, every node starts with", async () => {
  const told = await toldBy("export default () => tell(next())", {
    isolate: true,
    extensions: ["counter.ts"],
    files: { "counter.ts": "let count = 0; globalThis.next = () => ++count;" },
  });
  assert.deepEqual(told, [[1], [2]]);
});
