import assert from "node:assert/strict";
import { join } from "node:path";
import { findFile } from "../../../src/protocol/typescript/build/find.ts";
import { API_TYPES } from "../../../src/protocol/typescript/build/given_modules.ts";
import { canImport } from "../../../src/protocol/typescript/build/tree.ts";
import { TWO_HOSTS } from "../../simulate.ts";
import { denet, folderWith, ROOT } from "../../support.ts";
import { failureOf, runText, toldBy } from "./harness.ts";

const files = {
  "routes.ts": `export const lookUp = 1, { a: other } = { a: 2 }; export interface Route {}
    export type Cost = number; type Hop = 1; export type { Hop }; export async function* idle() {}
    export declare namespace Kinds { const a: 1; } export namespace Types { export type A = 1; }`,
  "all.ts": 'export * from "./routes.ts"; export * from "./all.ts"; export default 5;',
};

Deno.test("what cannot be run is refused with its place", async () => {
  const cases = [
    [
      'import { crc_32 } from "denet"; crc_32;',
      10,
      '"denet" has no export named "crc_32"; did you mean "crc32"?',
    ],
    [
      'import { lookup as x } from "./all.ts"; ({ x });',
      10,
      'named "lookup"; did you mean "lookUp"?',
    ],
    [
      'import lookUp from "./routes.ts"; lookUp;',
      8,
      "has no default export; did you mean { lookUp }?",
    ],
    ['import denet from "denet"; denet;', 8, "no default export; name what you want in braces"],
    ['import { five } from "./all.ts"; five;', 10, "leave out the braces"],
    ['export { Rout } from "./routes.ts";', 10, 'did you mean "Route"?'],
    ['import { equals } from "node:assert"; equals();', 10, 'did you mean "equal"?'],
    ['import { crc32 } from "dnet"; crc32;', 23, 'did you mean "denet"?'],
    ['import fs from "node:fs"; fs;', 16, 'cannot import "node:fs"'],
    ['import "./Routes";', 8, 'did you mean "./routes.ts"? Letter case matters'],
    ["let a; let a;", 12, "identifier 'a' has already been declared"],
    ["{ let a; { var a; } }", 16, "identifier 'a' has already been declared"],
    ["/(/.test('');", 1, "invalid regular expression"],
    ["break;", 1, "unsyntactic break"],
    ["export { missing };", 10, "export 'missing' is not defined"],
    ["function f() { await 1; }", 16, "cannot wait"],
    ['import { lookUp } from "./routes.ts"; lookUp++;', 39, "only its own file can change it"],
    ['import("node:fs");', 8, 'cannot import "node:fs"'],
    ["class A { @sealed f() {} }", 11, "decorators are not supported"],
    ["class A { accessor x = 1; }", 11, '"accessor" is not supported'],
    ["export = 1;", 1, '"export =" is not supported'],
    ["{ await 1; }", 3, "a module cannot await"],
    ["for await (const x of []);", 5, "a module cannot await"],
  ] as const;
  for (const [line, column, problem] of cases) {
    if (line.includes("./Routes") && Deno.build.os !== "linux") continue;
    await assert.rejects(
      runText(`export default () => {};\n${line}`, { files }),
      (error: Error) => {
        assert.ok(error.message.includes(`protocol.ts:2:${column}: `), `${line}: ${error.message}`);
        assert.ok(error.message.includes(problem), error.message);
        return true;
      },
    );
  }
});

Deno.test("types, and syntax that needs help, are no obstacle", async () => {
  const [told] = await toldBy(
    `import { Node, type Link, crc32 } from "denet";
    import five, { Route, Cost, Hop, Kinds, Types, lookUp, other, idle } from "./all.ts";
    import routes = require("./routes.ts");
    export { Route, type Cost, Hop as Step } from "./routes.ts";
    export { Node };
    declare global { namespace Outer { const x: number; } }
    const enum Kind { Data = 3 }
    class Window {
      slots = new Array(this.size).fill(0);
      #sent = 4;
      twice = this.double();
      later = () => this.size;
      constructor(private size: number) {}
      double() { return this?.size * 2 + this.#sent; }
    }
    const accessor = { await: 1, namespace: \`@ \${\`await\`} {\` }, wait = async () => await idle;
    export default function (node: Node) {
      let closed = 0;
      { using _ = { [Symbol.dispose]: () => closed++ }; }
      const { slots, twice, later } = new Window(2);
      tell(five, lookUp, other, routes.lookUp, Kind.Data, slots, twice, later(), closed,
        accessor.await, import.meta.main, import.meta.url.endsWith("/protocol.ts"));
    }`,
    { files },
  );
  assert.deepEqual(told, [5, 1, 2, 1, 3, [0, 0], 8, 2, 1, 1, false, true]);
});

Deno.test("a promise's callback is said never to run, with its line", async () => {
  const warningsOf = async (line) => {
    const warnings = [];
    await runText(`export default () => {};\n${line}`, { onWarning: (one) => warnings.push(one) });
    return warnings.map((one) => /:(\d+:\d+): warning: what waits here never resumes/.exec(one)[1]);
  };
  assert.deepEqual(await warningsOf("Promise.resolve().then(() => {});"), ["2:19"]);
  assert.deepEqual(await warningsOf("new Blob([]).text().finally(() => {});"), ["2:21"]);
  assert.deepEqual(await warningsOf("const o = { async m() {\nawait 1; } };"), ["3:1"]);
  assert.deepEqual(await warningsOf("const f = async <T,>(a: T) => a;"), ["2:11"]);
  assert.deepEqual(await warningsOf('({ then() {} }).then("async () => new Promise");'), []);
});

Deno.test("a fault keeps its line, and names what was imported as the source does", async () => {
  const { message, stack } = await failureOf(
    `import { lookUp } from "./routes.ts";
    enum Kind {
      Data,
    }
    class Window {
      size: Array<
        number
      > = lookUp(this.limit);
      constructor(private limit: number) {}
    }
    export default () => new Window(1);`,
    { files },
  );
  assert.equal(message, "TypeError: lookUp is not a function");
  assert.deepEqual(stack.map(({ line }) => line), [8, 9, 11]);
});

Deno.test("no spelling of import gets past the builder", async () => {
  const hidden = "let a = 1, b = 2; tell(a <!--b + `\nimport('node:fs'); //`);";
  assert.deepEqual((await toldBy(`export default () => { ${hidden} }`))[0], [false]);
  assert.equal(canImport("a; import('b')"), true);
  assert.equal(canImport("a.import('b'); ({ import: `import(c)` })"), false);
});

Deno.test("the list of the API's types is complete", () => {
  const read = (name) => Deno.readTextFileSync(join(ROOT, "src/protocol/typescript", name));
  const listed = [...read("api.ts").matchAll(/export type \{(.*?)\}/gs)];
  const declared = [...read("node.ts").matchAll(/^export (?:type|interface) (\w+)/gm)];
  const names = [...listed, ...declared].flatMap(([, text]) => text.match(/\w+/g));
  assert.deepEqual(API_TYPES, names.sort());
});

Deno.test("where letter case is ignored, an import does not find the topology", () => {
  using folder = folderWith({ ROUTING: "", "routing.ts": "", FLOOD: "", plain: "" });
  const names = [...Deno.readDirSync(folder.path)].map(({ name }) => join(folder.path, name));
  const exists = (path) => names.some((name) => name.toLowerCase() === path.toLowerCase());
  assert.deepEqual(
    ["./routing", "./flood", "./plain"].map((name) => findFile(name, [folder.path], exists)),
    [join(folder.path, "routing.ts"), undefined, join(folder.path, "plain")],
  );
});

Deno.test("-n warns of type errors, with their places", async () => {
  using folder = folderWith({
    NET: TWO_HOSTS,
    "lib/sizes.ts": "export const size = (bytes) => bytes.length;",
    "protocol.ts": `import type { Node } from "denet";
import assert from "node:assert/strict";
import { size } from "sizes";
export default function (node: Node) {
  assert.equal(size([]), 0);
  node.on("timer1", () => node.writePhysical(1, "text"));
}`,
  });
  const { code, stderr } = await denet(["-nq", "-Ilib", "NET"], { cwd: folder.path });
  assert.equal(code, 0);
  assert.match(
    stderr,
    /^protocol\.ts:6:49: warning: Argument of type 'string'.*\(TS2345\)\n.*\n +\| +\^{6}\n$/,
  );
});
