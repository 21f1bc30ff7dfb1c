import assert from "node:assert/strict";
import { join } from "node:path";
import { filesUnder } from "../../src/packaging/program.js";
import { denet, folderWith, ROOT } from "../support.ts";
import { expectCompletion, expectTests } from "./route.ts";

Deno.test("new writes a project that runs with the printed command, type-checks and passes its tests", async () => {
  using folder = folderWith();
  const made = await denet(["new", "première lab"], { cwd: folder.path });
  assert.match(made.stdout, /^ {2}cd ['"]première lab['"]$/m);
  const cwd = join(folder.path, "première lab");
  const ran = await denet(/denet (-W.*?) +#/.exec(made.stdout)[1], { cwd });
  assert.match(ran.stdout, /Messages delivered +: [1-9]/);
  await expectCompletion(cwd);
  await expectTests(cwd);
});

Deno.test("new --c points an editor at a copy of every header, and its tests pass", async () => {
  using folder = folderWith();
  assert.equal((await denet("new --c .", { cwd: folder.path })).code, 0);
  const headers = /-isystem\n(.*)/.exec(folder.read("compile_flags.txt"))[1];
  assert.deepEqual(
    filesUnder(join(folder.path, headers), "."),
    filesUnder(join(ROOT, "src/protocol/c/include"), "."),
  );
  await expectTests(folder.path);
});

Deno.test("denet test uses this denet and the project's other imports, and reports a failure", async () => {
  using folder = folderWith({
    "deno.json":
      '{ "imports": { "denet": "./gone.ts", "pyodide": "npm:pyodide@0.0.0", "lib/": "./my lib/", } } // Mine.',
    "my lib/sum.ts": "export const sum = 3;",
    "tests/sum_test.ts": `import assert from "node:assert/strict";
      import { simulate } from "denet";
      import { sum } from "lib/sum.ts";
      Deno.test("right", () => assert.ok(simulate && sum === 3));
      Deno.test("-wrong", () => assert.equal(sum, 4));`,
  });
  const test = (words) => denet(words, { cwd: folder.path });
  const all = await test("test");
  assert.match(all.stdout, /FAILED \| 1 passed \| 1 failed/, all.stderr);
  assert.equal(all.code, 1);
  const one = await test("test --filter right tests/sum_test.ts");
  assert.match(one.stdout, /ok \| 1 passed \| 0 failed \| 1 filtered out/);
  assert.equal(one.code, 0);
  assert.match((await test("test nowhere")).stderr, /^denet: cannot open nowhere: no such/);
  assert.equal(filesUnder(folder.path, ".").length, 3);
  Deno.writeTextFileSync(join(folder.path, "deno.json"), '{\n  "imports" {}\n}');
  assert.match((await test("test")).stderr, /^denet: cannot read deno.json: .*\(2:12\)\n$/);
});

Deno.test("denet test runs no submission's tests, and never passes with none run", async () => {
  const passing = 'Deno.test("passes", () => {});';
  using folder = folderWith({
    "work-unpacked/student1/protocol_test.ts": passing,
    "._protocol_test.ts": "\0",
    "rubric.ts": "",
    "protocol_test.py": "",
    "empty/a_test.ts": "",
  });
  const cases = {
    "test": /^denet: this folder has no tests: .*protocol_test.ts.*use denet mark\n$/,
    "test work-unpacked": /^denet: work-unpacked has no tests/,
    "test protocol_test.py": /^denet: protocol_test.py is not a test: tests are TypeScript/,
    "test empty": /denet: no test was run\n$/,
    "test --filter other work-unpacked/student1": /denet: no test was run\n$/,
  };
  for (const [command, message] of Object.entries(cases)) {
    const { code, stdout, stderr } = await denet(command, { cwd: folder.path });
    assert.match(stderr, message);
    assert.doesNotMatch(stdout, /passes/);
    assert.equal(code, 1, command);
  }
});

Deno.test("denet test shows a protocol's failure with the test's line, and none of ours", async () => {
  using folder = folderWith();
  await denet("new .", { cwd: folder.path });
  Deno.writeTextFileSync(
    join(folder.path, "TOPOLOGY"),
    `probframeloss = 1\n${folder.read("TOPOLOGY")}`,
  );
  const { code, stdout, stderr } = await denet("test", { cwd: folder.path });
  assert.match(stdout, /SimulationError: .*at async .*protocol_test.ts:\d+/s);
  assert.doesNotMatch(stdout, /src.library/);
  assert.match(stderr, /"denet check TOPOLOGY" explains/);
  assert.equal(code, 1);
});

Deno.test("a topology that is named as a command is still run", async () => {
  const topology = 'compile = "p.ts" host A { wan to B } host B { }';
  using folder = folderWith({ test: topology, help: topology, "p.ts": "export default () => {};" });
  for (const name of ["test", "help"]) {
    assert.match((await denet([name, "-p"], { cwd: folder.path })).stdout, /host A/);
  }
});

Deno.test("a source file in the way means that nothing is written", async () => {
  for (const [command, name] of [["new .", "protocol.ts"], ["examples chat .", "chat.ts"]]) {
    using folder = folderWith({ [name]: "my work" });
    const { code, stderr } = await denet(command, { cwd: folder.path });
    assert.equal(code, 1);
    assert.match(stderr, new RegExp(`${name} already exists, so nothing was written`));
    assert.deepEqual(filesUnder(folder.path, "."), [name]);
    assert.equal(folder.read(name), "my work");
  }
});

Deno.test("the user's own editor settings are kept", async () => {
  using folder = folderWith({ "tsconfig.json": "{}" });
  const { stdout } = await denet("new .", { cwd: folder.path });
  assert.match(stdout, /Kept your tsconfig.json/);
  assert.equal(folder.read("tsconfig.json"), "{}");
  assert.match(folder.read("protocol.ts"), /export default/);
});

Deno.test("a kept deno.json is told what it needs, and an older library is kept whole", async () => {
  using folder = folderWith({ "deno.json": "{}", ".denet/library/mod.ts": "old" });
  const { stdout } = await denet("new .", { cwd: folder.path });
  assert.match(stdout, /Kept your deno.json.*"denet": ".\/.denet\/library\/mod.ts"/s);
  assert.deepEqual(filesUnder(join(folder.path, ".denet/library"), "."), ["mod.ts"]);
});

Deno.test("examples describes every folder of topologies", async () => {
  const { stdout } = await denet("examples");
  const listed = stdout.matchAll(/^(\S+) {2,}\S/gm).map(([, name]) => name);
  const folders = filesUnder(join(ROOT, "topologies"), ".")
    .flatMap((file) => /^(.*)\/.*\.(ts|c|py)$/.exec(file.replaceAll("\\", "/"))?.[1] ?? []);
  assert.deepEqual(new Set(listed), new Set(folders));
});

Deno.test("a copied example is whole, and runs", async () => {
  using folder = folderWith();
  const { stdout } = await denet("examples routing", { cwd: folder.path });
  assert.match(stdout, /cd routing\n {2}denet ROUTING /);
  const ran = await denet("-WTsq -e 1m ROUTING", { cwd: join(folder.path, "routing") });
  assert.match(ran.stdout, /Messages delivered +: [1-9]/);
  await denet("examples c/timer", { cwd: folder.path });
  assert.match(folder.read("c-timer/timer.c"), /reboot_node/);
});

Deno.test("mistakes are explained", async () => {
  using folder = folderWith({ notes: "" });
  const cases = {
    "new": /new needs one folder/,
    "new notes": /^denet: cannot create notes.TOPOLOGY: /,
    "examples ruting": /no example "ruting"; did you mean "routing"/,
    "chek TOPOLOGY": /cannot open chek: .*\n.*not a command either; did you mean "check"\?\n$/,
    "run TOPOLOGY": /to run a topology, leave it out/,
    "help python": /the topics are network, run, /,
    "examples ../src": /no example "..\/src"/,
  };
  for (const [command, message] of Object.entries(cases)) {
    const { code, stderr } = await denet(command, { cwd: folder.path });
    assert.match(stderr, message);
    assert.equal(code, 1);
  }
});
