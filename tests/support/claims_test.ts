import assert from "node:assert/strict";
import { join, relative } from "node:path";
import { FileClaims } from "../../src/support/claims.ts";
import { folderWith, LINKS } from "../support.ts";

Deno.test("an input is known under any spelling or link", LINKS, () => {
  using folder = folderWith({ "in/p.c": "", "other": "" });
  const at = (name) => join(folder.path, name);
  Deno.symlinkSync(at("in/p.c"), at("soft"));
  Deno.symlinkSync(at("in"), at("folder"));
  Deno.linkSync(at("in/p.c"), at("hard"));
  const claims = new FileClaims(() => [at("in/p.c")]);
  const spellings = [`${at("in")}/../in/./p.c`, relative(".", at("in/p.c")), at("folder/p.c")];
  for (const path of [...spellings, at("soft"), at("hard")]) {
    assert.throws(() => claims.claim(path, "--pcap"), /--pcap would overwrite .* an input/, path);
  }
  assert.equal(claims.claim(at("other"), "--pcap"), at("other"));
});

Deno.test("two writers cannot share a file, even one that is yet to be made", LINKS, () => {
  using folder = folderWith();
  const at = (name) => join(folder.path, name);
  Deno.symlinkSync("new", at("dangling"), { type: "file" });
  const claims = new FileClaims(() => []).claimAll({ "--pcap": at("new") });
  assert.throws(() => claims.claim(at("dangling"), "--report"), /--pcap and --report would both/);
  Deno.writeTextFileSync(at("new"), "");
  assert.throws(() => claims.claim(at("new"), "--report"), /would both write/);
  assert.equal(claims.claim(at("dangling"), "--pcap"), at("new"));
});

Deno.test("devices take any number of outputs", { ignore: Deno.build.os === "windows" }, () => {
  const claims = new FileClaims(() => ["/dev/null"]);
  for (const path of ["/dev/null", "/dev/stdout"]) {
    assert.deepEqual([claims.claim(path, "one"), claims.claim(path, "two")], [path, path]);
  }
});
