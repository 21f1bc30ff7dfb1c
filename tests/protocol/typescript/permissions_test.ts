import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { sourceOf, TWO_HOSTS } from "../../simulate.ts";
import { denet, folderWith } from "../../support.ts";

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
  Deno.symlinkSync(join(folder.path, "leak0"), join(cwd, "out/dangling"));
  Deno.symlinkSync(folder.path, join(cwd, "up"), { type: "dir" });
  const run = (...flags: string[]) => denet(["-WTq", "-e1s", ...flags, "NET", secret], { cwd });
  return { ...folder, secret, run };
}

Deno.test("a node has only what its topology asks for, in both placements", async () => {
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

Deno.test("a worker holds no more than its scope, and a protocol has no way round it", async () => {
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
});

Deno.test("a topology cannot widen its own permissions", async () => {
  for (const request of ["read=..", "write=up", "net", "run=sh"]) {
    using folder = project({ NET: `allow = "${request}" ${TWO_HOSTS}` });
    const { code, stderr } = await folder.run();
    assert.equal(code, 1);
    assert.ok(stderr.includes(`asks for ${request}, which a topology cannot give itself`), stderr);
  }
});

Deno.test("--sandbox confines includes, imports, sources and output, through links too", async () => {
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
});
