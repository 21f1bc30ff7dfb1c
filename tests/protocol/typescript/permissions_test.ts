import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { simulate, sourceOf, TWO_HOSTS } from "../../simulate.ts";
import { denet, folderWith, LINKS } from "../../support.ts";

const PROBE = sourceOf((node, [, outside]) => {
  const allowed = (action: () => unknown) => {
    try {
      action();
      return "yes";
    } catch (error) {
      return /NotCapable|CnetError/.test((error as Error).name) ? "no" : `${error}`;
    }
  };
  const outcomes = {
    map: () => Deno.readTextFileSync("maps/city"),
    own: () => Deno.readTextFileSync("NET"),
    outside: () => Deno.readTextFileSync(outside),
    link: () => Deno.readTextFileSync("maps/link"),
    write: () => Deno.writeTextFileSync("out/result", ""),
    dangling: () => Deno.writeTextFileSync("out/dangling", ""),
    redirect: () => node.setOutputFile("out/log"),
    env: () => Deno.env.get("RATE"),
    home: () => Deno.env.get("HOME"),
    net: () => Deno.listen({ hostname: "127.0.0.1", port: 0 }).close(),
    run: () => new Deno.Command(outside),
  };
  const granted = Object.entries(outcomes).map(([name, action]) => [name, allowed(action)])
    .filter(([, outcome]) => outcome !== "no").map(([name, outcome]) =>
      outcome === "yes" ? name : outcome
    );
  node.writeStdout(`${node.name}: ${granted.join(" ")}\n`);
});

/** A project folder beside a secret, with links that lead to it. */
function project(files: Record<string, string>) {
  const inside = Object.entries({
    "maps/city": "",
    "out/.keep": "",
    "protocol.ts": PROBE,
    ...files,
  });
  const folder = folderWith({
    "secret.ts": "export default () => {};",
    "secret.inc": TWO_HOSTS,
    ...Object.fromEntries(inside.map(([name, text]) => [`project/${name}`, text])),
  });
  const [secret, cwd] = [join(folder.path, "secret.ts"), join(folder.path, "project")];
  Deno.symlinkSync(secret, join(cwd, "maps/link"));
  Deno.symlinkSync(join(folder.path, "leak0"), join(cwd, "out/dangling"), { type: "file" });
  Deno.symlinkSync(folder.path, join(cwd, "up"), { type: "dir" });
  const run = (...flags: string[]) => denet(["-WTq", "-e1s", ...flags, "NET", secret], { cwd });
  return { ...folder, secret, run };
}

Deno.test("a node has only what its topology asks for, in both placements", LINKS, async () => {
  using folder = project({
    NET: 'host a { wan to b } host b { allow = "read=maps write=out env=RATE" }',
  });
  for (const workers of ["per-node", "per-scope"]) {
    assert.equal(
      (await folder.run("--workers", workers)).stdout,
      "a: \nb: map write redirect env\n",
    );
  }
  assert.equal((await folder.run("--sandbox")).stdout, "a: \nb: map write redirect\n");
  const { stdout } = await folder.run("--allow", `read='${folder.secret}' net=127.0.0.1`);
  assert.equal(stdout, "a: outside net\nb: map outside link write redirect env net\n");
});

Deno.test(
  "a worker holds no more than its scope, and a protocol has no way round it",
  LINKS,
  async () => {
    using folder = project({
      NET: 'host a { wan to b } host b { allow = "read=maps" }',
      "protocol.ts": `export default (node) => {
      const asked = ["read", "write", "net", "env", "run", "sys", "ffi"].map((name) => ({ name }));
      const held = [...asked, { name: "read", path: "maps" }, { name: "read", path: "NET" }]
        .filter((one) => Deno.permissions.querySync(one).state === "granted");
      const leftovers = ["process", "Worker", "WebSocket"].filter((name) => globalThis[name]);
      Deno.stdout.writeSync(new TextEncoder().encode(JSON.stringify([held, leftovers, Deno.internal])));
    }`,
    });
    assert.equal(
      (await folder.run()).stdout,
      '[[],[],null][[{"name":"read","path":"maps"}],[],null]',
    );
  },
);

Deno.test("a topology cannot widen its own permissions", LINKS, async () => {
  for (const request of ["read=..", "write=up", "net", "run=sh"]) {
    using folder = project({ NET: `allow = "${request}" ${TWO_HOSTS}` });
    const { code, stderr } = await folder.run();
    assert.equal(code, 1);
    assert.ok(stderr.includes(`asks for ${request}, which a topology cannot give itself`), stderr);
  }
});

Deno.test(
  "--sandbox confines includes, imports, sources and output, through links too",
  LINKS,
  async () => {
    const escapes = ["..", "up"].flatMap((route): Record<string, string>[] => [
      { NET: `#include "${route}/secret.inc"` },
      { NET: `compile = "${route}/secret.ts" ${TWO_HOSTS}` },
      { NET: TWO_HOSTS, "protocol.ts": `export { default } from "./${route}/secret.ts";` },
      { NET: `outputfile = "${route}/leak%i" ${TWO_HOSTS}` },
      { NET: `tracefile = "${route}/leak0" ${TWO_HOSTS}` },
    ]);
    for (const files of escapes) {
      using folder = project(files);
      const { code, stderr } = await folder.run("--sandbox");
      assert.equal(code, 1);
      assert.match(stderr, /--sandbox keeps files inside/);
      assert.ok(!existsSync(join(folder.path, "leak0")));
    }
    using trusted = project({ NET: 'compile = "up/secret.ts"\n#include "../secret.inc"' });
    assert.equal((await trusted.run()).code, 0);
  },
);

Deno.test(
  "each file function works inside a grant, and follows no link out of it",
  LINKS,
  async () => {
    using folder = project({
      NET: `allow = "read=maps,out write=out" ${TWO_HOSTS}`,
      "protocol.ts": sourceOf((node) => {
        if (node.number > 0) return;
        const bytes = Uint8Array.of(104, 105);
        Deno.mkdirSync("out/a/b", { recursive: true });
        Deno.writeFileSync("out/a/bytes", bytes);
        Deno.writeTextFileSync("out/a/bytes", "!", { append: true });
        const file = Deno.openSync("out/a/bytes", { read: true, write: true });
        file.seekSync(1, Deno.SeekMode.Start);
        file.writeSync(bytes);
        file.truncateSync(2);
        const inside = [
          [file.readSync(bytes), file.statSync().size, file.close()],
          Deno.readTextFileSync("out/a/bytes"),
          [...Deno.readFileSync("out/a/bytes")],
          [Deno.statSync("out/a/bytes").size, Deno.statSync("maps").isDirectory],
          [...Deno.readDirSync("out/a")].map(({ name, isFile }) => [name, isFile]),
          Deno.removeSync("out/a", { recursive: true }),
          Deno.removeSync("out/alias"),
          [...Deno.readDirSync("out")].map(({ name }) => name),
        ];
        const outside = [
          () => Deno.readFileSync("maps/link"),
          () => Deno.readTextFileSync("out/up/secret.ts"),
          () => Deno.statSync("maps/link"),
          () => Deno.readDirSync("out/up"),
          () => Deno.openSync("maps/link"),
          () => Deno.openSync("out/dangling", { write: true, create: true }),
          () => Deno.openSync("maps/city", { append: true }),
          () => Deno.writeFileSync("out/dangling", bytes),
          () => Deno.writeTextFileSync("out/up/leak0", ""),
          () => Deno.mkdirSync("out/up/leak0"),
          () => Deno.removeSync("out/up/secret.ts"),
        ].map(attempt).filter((outcome) => !/^this node has no/.test(String(outcome)));
        node.writeStdout(JSON.stringify([inside, outside]));
      }),
    });
    const out = join(folder.path, "project/out");
    Deno.symlinkSync(folder.path, join(out, "up"), { type: "dir" });
    Deno.symlinkSync(join(out, ".keep"), join(out, "alias"));
    const { code, stdout, stderr } = await folder.run();
    assert.equal(code, 0, stderr);
    assert.deepEqual(JSON.parse(stdout), [[
      ...[
        [null, 2, null],
        "hh",
        [104, 104],
        [2, true],
        [["b", false], ["bytes", true]],
        null,
        null,
      ],
      [".keep", "dangling", "up"],
    ], []]);
    assert.ok(existsSync(folder.secret) && !existsSync(join(folder.path, "leak0")));
  },
);

Deno.test("data is found beside the topology or the module, and using it is a short cut", async () => {
  const files = {
    "data.txt": "hi",
    "protocol.ts": `export default () => {
      const names = ["data.txt", new URL("data.txt", import.meta.url)];
      try { console.log(JSON.stringify(names.map((name) => Deno.readTextFileSync(name)))); } catch {}
    }`,
  };
  const run = (forbid) => simulate(`allow = "read" ${TWO_HOSTS}`, () => {}, { files, forbid });
  assert.deepEqual((await run([])).told, [["hi", "hi"], ["hi", "hi"]]);
  const { kind, shortCut, stack } = await run(["files"]).catch((error) => error.failure);
  assert.deepEqual([kind, shortCut, stack[0].line], ["forbidden", "files", 3]);
});
