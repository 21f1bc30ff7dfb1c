import assert from "node:assert/strict";
import { join, relative } from "node:path";
import { LINKS } from "../../../support.ts";
import { FOLDER, linesOf, PROGRAMS, ROOT } from "./run.ts";

const attempt = (operations, options) => linesOf(operations, { ...options, topology: "ACCESS" });

Deno.test("names lead into the working folder, then the topology's for reading", async () => {
  assert.deepEqual(await attempt(["rOWN_NAMES", "wOWN_NAMES", "rOWN_NAMES"]), [
    'compile = "own_names.c"',
    "",
    "done",
    "new",
  ]);
  assert.deepEqual(await attempt([`w${join(PROGRAMS, "intruder")}`]), [
    "Permission denied",
  ]);
});

Deno.test("getenv sees the environment, except under --sandbox", async () => {
  const env = { RATE: "56" };
  assert.deepEqual(await attempt(["eRATE", "eNO_SUCH"], { env }), ["56", "unset"]);
  assert.deepEqual(await attempt(["eRATE"], { env, flags: ["--sandbox"] }), ["unset"]);
});

// --sandbox makes the topology's folder the only one.
for (const [flags, home] of [[[], FOLDER], [["--sandbox"], PROGRAMS]]) {
  Deno.test(
    `no name or symbolic link leads out of the scope${flags.length ? ", under --sandbox" : ""}`,
    LINKS,
    async () => {
      const outside = Deno.makeTempDirSync({ dir: ROOT });
      const secret = join(outside, "secret");
      Deno.writeTextFileSync(secret, "secret");
      Deno.writeTextFileSync(join(home, "movable"), "inside");
      Deno.symlinkSync(secret, join(home, "to-file"));
      Deno.symlinkSync(outside, join(home, "to-folder"));
      Deno.symlinkSync(join(outside, "new"), join(home, "to-nothing"), { type: "file" });
      Deno.symlinkSync(join(home, "movable"), join(home, "to-inside"));

      const routes = [relative(home, secret), secret, "to-folder/secret"];
      const refused = [
        ...routes.flatMap((route) => [..."rwadms"].map((operation) => operation + route)),
        ...["rto-file", "wto-file", "sto-file", "wto-nothing", "kto-folder/new", "d."],
      ];
      // Removing a link removes only the link.
      const allowed = ["rto-inside", "dto-file", "dto-inside", "rmovable"];
      assert.deepEqual(await attempt([...refused, ...allowed], { flags }), [
        ...refused.map(() => "Permission denied"),
        ...["inside", "done", "done", "inside"],
      ]);
      assert.deepEqual([...Deno.readDirSync(outside)].map(({ name }) => name), ["secret"]);
      assert.equal(Deno.readTextFileSync(secret), "secret");
    },
  );
}
