import assert from "node:assert/strict";
import { TWO_HOSTS } from "../../simulate.ts";
import { denet, folderWith } from "../../support.ts";

async function run(files: Record<string, string | Uint8Array>, ...flags: string[]) {
  using folder = folderWith({ NET: TWO_HOSTS, ...files });
  const { code, stdout, stderr } = await denet(["-WTq", "-e3s", ...flags, "NET"], {
    cwd: folder.path,
  });
  assert.equal(code, 0, stderr);
  return stdout;
}

Deno.test("every node has its own copy of every module, fresh at each reboot", async () => {
  const files = {
    "counter.js": "export let count = 0; export function bump() { count++; }",
    "step.json": '{ "times": 2 }',
    "protocol.ts": `import { bump, count } from "./counter.js";
      import step from "./step.json" with { type: "json" };
      enum Kind { Own = 5 }
      export default function (node) {
        for (let i = 0; i < step.times; i++) bump();
        node.writeStdout(node.name + count + Kind.Own + " ");
      }`,
  };
  for (const workers of ["per-node", "per-scope"]) {
    assert.equal(await run(files, "--workers", workers, "--at", "1s reboot a"), "a25 b25 a25 ");
  }
});

Deno.test("a compilation string may name several files, macros and an entry point", async () => {
  const stdout = await run({
    NET:
      `compile = "-DN=4 first.ts 'second file.ts'" host a { wan to b } host b { rebootfunc = "other" }`,
    "first.ts": 'export function other(node) { node.writeStdout("other " + node.getMacro("M")); }',
    "second file.ts":
      'export default (node) => node.writeStdout("default " + node.getMacro("N") + ", ");',
  }, "-DM");
  assert.equal(stdout, "default 4, other 1");
});

Deno.test("an extension exists once for all nodes, and outlives reboots", async () => {
  const stdout = await run(
    {
      "tickets.ts": "let next = 500; export const ticket = () => next++;",
      "protocol.ts": `import { ticket } from "tickets"; import * as same from "./tickets.ts";
      export default (node) => node.writeStdout(ticket() + " " + same.ticket() + " ");`,
    },
    "-x",
    "tickets",
    "--at",
    "1s reboot b",
  );
  assert.equal(stdout, "500 501 502 503 504 505 ");
});

Deno.test("an application layer can be replaced, and is counted by the core", async () => {
  const stdout = await run(
    {
      "layer.ts": `import { CnetError } from "denet";
      let made = 0, reboots = 0;
      export default {
        reboot() { reboots++; },
        poll: (node) => ({ ready: node.now > 1000, delay: 1_000_000 }),
        read: (node) => ({ destination: 1 - node.address, data: Uint8Array.of(++made, reboots) }),
        write(node, data) { if (data[0] === 3) throw new CnetError("ER_MISSINGMSG"); },
      };`,
      "protocol.ts": `export default function (node) {
      node.on("applicationReady", () => {
        const { destination, data } = node.readApplication();
        node.writeDirect(destination, data);
      });
      node.on("physicalReady", () => {
        const { data } = node.readPhysical();
        try { node.writeApplication(data); node.writeStdout(node.name + data + " "); }
        catch (error) { node.writeStdout(error.code + " "); }
      });
      node.enableApplication();
    }`,
    },
    "-A",
    "layer.ts",
    "-s",
  );
  assert.match(stdout, /^b1,2 a2,2 ER_MISSINGMSG a4,2 2 hosts/);
  assert.match(stdout, /generated +: 4\nMessages delivered +: 3\nMessages incorrect +: 1\n/);
});

Deno.test("sources run the same however they were saved", async () => {
  const source = '// café\nexport\u00a0default function (node) {\n  node.writeStdout("é");\n}';
  const units = Uint16Array.from(
    `\ufeff${source.replaceAll("\n", "\r\n")}`,
    (c) => c.charCodeAt(0),
  );
  const forms = [
    `\ufeff${source.replaceAll("\n", "\r")}`,
    new Uint8Array(units.buffer),
    Uint8Array.from(source, (c) => c.charCodeAt(0)),
  ];
  for (const form of forms) {
    assert.equal(
      await run({ "thème un/mon protocole.ts": form }, "-C", "thème un/mon protocole.ts"),
      "éé",
    );
  }
});
