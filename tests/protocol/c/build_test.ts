import { deepStrictEqual, doesNotMatch, match, rejects, strictEqual } from "node:assert";
import { buildOptionsFor } from "../../../src/engine/scenario/scenario.ts";
import { compileObjects } from "../../../src/protocol/c/build.ts";
import {
  CHECKED_RUNTIME_FILE,
  RUNTIME_FILE,
  STAMP_SECTION,
} from "../../../src/protocol/c/constants.ts";
import { currentStamp } from "../../../src/protocol/c/runtime_builder/build.ts";
import { ModuleFile } from "../../../src/support/wasm.ts";
import { Folder, PAIR, programs } from "./harness.ts";

const compiling = (compile: string) => `compile = "${compile}" ${PAIR}`;
/** A protocol whose first node runs `body`. */
const protocol = (body: string, before = "") =>
  `#include <cnet.h>\n${before}\nEVENT_HANDLER(reboot_node) { if (nodeinfo.nodenumber) return;\n${body}\n}\n`;

Deno.test("the runtimes are current; if not, run `deno task build:c`", async () => {
  for (const file of [RUNTIME_FILE, CHECKED_RUNTIME_FILE]) {
    const stamp = new ModuleFile(Deno.readFileSync(file)).section(STAMP_SECTION)!.body;
    strictEqual(new TextDecoder().decode(stamp), await currentStamp());
  }
});

Deno.test("a failed build ends with its errors", async () => {
  using folder = new Folder({ "p.c": protocol("int unused;", "int broken = missing;") });
  await rejects(folder.load(compiling("p.c")), ({ message }) => {
    match(
      message,
      /warning: unused variable[^]*error: use of undeclared identifier.*\n.*\n.*\^~*$/,
    );
    return true;
  });
});

Deno.test("files share per-node variables, and calls survive missing prototypes", async () => {
  const { output, said, failure } = await programs().run(
    compiling("-Werror -g -O0 caller.c callee.c -lm"),
  );
  match(said, /caller\.c:\d+:\d+: warning: call to undeclared function 'report'/);
  strictEqual(failure, undefined);
  const expected = (name: string, tentative: number) =>
    `${name} -5 ${tentative} 101\nshort 0 ${tentative} 101\n-4 1 callee\nvariadic 3\ndone\n`;
  strictEqual(output, expected("a", 10) + expected("b", 11));
});

Deno.test("the cache follows headers and flags, and reports every file that it relies on", async () => {
  using folder = new Folder({
    "p.c": protocol(
      `printf("%d %d %s", FROM_HEADER, other(), TEXT);`,
      '#include "it.h"\nint other();',
    ),
    "q.c": "int other(void) { return FLAG; }",
    "inc/it.h": "#define FROM_HEADER 1",
  });
  const run = async (flag: number) => {
    const read = new Set<string>();
    const { output, said } = await folder.run(compiling(`-Iinc p.c -DFLAG=${flag} q.c`), {
      macros: [{ name: "TEXT", value: '"x"' }],
      onRead: (path) => read.add(folder.relative(path).replace("\\", "/")),
    });
    return [output, said.match(/(?<=compiling ).*/g)?.join(" "), [...read].sort().join(" ")];
  };
  deepStrictEqual(await run(5), ["1 5 x", "p.c q.c", "inc/it.h p.c q.c"]);
  deepStrictEqual(await run(5), ["1 5 x", undefined, "inc/it.h p.c q.c"]);
  deepStrictEqual(await run(6), ["1 6 x", "q.c", "inc/it.h p.c q.c"]);
  folder.write("it.h", "#define FROM_HEADER 2");
  deepStrictEqual(await run(6), ["2 6 x", "p.c", "it.h p.c q.c"]);
  folder.write("it.h", "#define FROM_HEADER 3");
  deepStrictEqual(await run(6), ["3 6 x", "p.c", "it.h p.c q.c"]);
});

Deno.test("sources are read however they were saved, beside a copy of cnet.h", async () => {
  const source = protocol(`printf("%s\u00a0%d",\u00a0WORD, __LINE__);`, '#include "entête.h"')
    .replace("<cnet.h>", '"cnet.h"').replaceAll("\n", "\r\n").trimEnd();
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${source}`, (c) => c.charCodeAt(0)).buffer);
  using folder = new Folder({
    "my é/p.c": utf16,
    "my é/entête.h": Uint8Array.from('// x\r#define WORD "caf\xe9"', (c) => c.charCodeAt(0)),
    "my é/cnet.h": "#error this is for another simulator",
  });
  strictEqual((await folder.run(compiling("my é/p.c"))).output, "café 4");
});

Deno.test("--sandbox keeps #include inside the folder, even when the build is cached", async () => {
  using outside = new Folder({ "secret.h": "#define SECRET 1" });
  const include = `#include "${outside.at("secret.h").replaceAll("\\", "/")}"`;
  using folder = new Folder({ "p.c": protocol('printf("%d", SECRET);', include) });
  await rejects(folder.load(compiling("p.c"), { sandbox: true }), /secret\.h/);
  strictEqual((await folder.run(compiling("p.c"))).output, "1");
  await rejects(folder.load(compiling("p.c"), { sandbox: true }), /secret\.h/);
});

Deno.test("--sandbox uses what an ordinary run has compiled", async () => {
  const topology = compiling("faults.c");
  const load = (sandbox: boolean) =>
    programs().load(`rebootfunc = "null" ${topology}`, { sandbox });
  await load(false);
  doesNotMatch((await load(true)).said, /compiling|linking/);
});

Deno.test("a protocol cannot import the core's own calls", async () => {
  const declaration = '__attribute__((import_module("core"), import_name("next"))) int next(int);';
  using folder = new Folder({ "p.c": protocol("next(0);", declaration) });
  await rejects(folder.load(compiling("p.c")), /the function 'next' is not defined/);
});

Deno.test("mistakes in a build are explained", async () => {
  using folder = new Folder({
    "syntax.c": protocol("int x = ;"),
    "undefined.c": protocol(
      'fork(); CNET_start_timr(1, 2, 3); printf("%d", lost);',
      "extern int lost;",
    ),
    "fine.c": protocol("// a frame is recieved"),
    "doubling.c": protocol(`${"TWICE(".repeat(40)};${")".repeat(40)}`, "#define TWICE(x) x x"),
    "twice.c": protocol(""),
    "native.o": Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0),
    "future.o": "denet object 999\n",
    "cut.o": "denet object 1\nx",
  });
  const refuses = (compile: string, message: RegExp) =>
    rejects(folder.load(compiling(compile)), { name: "InputError", message });
  await refuses("syntax.c", /^syntax\.c:4:9: error: expected expression\n +4 \| int x = ;/);
  await refuses("undefined.c", /^undefined\.c:4:1: error: the function 'fork' is not defined/m);
  await refuses("undefined.c", /'CNET_start_timr' .* did you mean "CNET_start_timer"/);
  await refuses("undefined.c", /^undefined\.c:4:\d+: error: the variable 'lost'/m);
  await refuses("fine.c twice.c", /duplicate symbol: reboot_node\n.*fine\.c\n.*twice\.c/);
  await refuses("doubling.c", /a macro expands too far/);
  await refuses("absent.c", /cannot find sourcefile absent\.c$/);
  await refuses("fine.o", /make it with "denet -J fine\.c"/);
  await refuses("fine.c native.o", /native machine.*"denet -J native\.c"/);
  await refuses("future.o", /another version of denet/);
  await refuses("cut.o", /it is damaged/);
  await refuses("p.cpp", /C\+\+ is not supported/);
  await refuses("notes.txt", /language of the sourcefile 'notes\.txt'/);
  await refuses("-lm", /names no file/);
  await rejects(folder.load(`rebootfunc = "boot" ${compiling("fine.c")}`), /cannot find boot\(\)/);
  match((await folder.load(compiling("fine.c"))).said, /spelling mistake on line 4 of fine\.c/);
});

Deno.test("-J makes objects that link without their source, with either kind of position", async () => {
  const header = "#include <cnet.h>\n";
  using folder = new Folder({
    "layer.c": `${header} /* a secret */ int size(void) { return sizeof(CnetPosition) + EXTRA; }`,
    "exact.c": protocol('printf("%d", size());', "int size(void);"),
    "whole.c": protocol('CnetPosition p = {7}; printf("%d", size() + p.x % 2);', "int size(void);"),
  });
  const options = { ...buildOptionsFor(folder.path, {}), workingFolder: folder.path };
  await compileObjects(["-DEXTRA=100 layer.c"], options);
  Deno.removeSync(folder.at("layer.c"));
  doesNotMatch(Deno.readTextFileSync(folder.at("layer.o")), /secret/);
  strictEqual((await folder.run(compiling("exact.c layer.o"))).output, "124");
  strictEqual((await folder.run(compiling("whole.c layer.o"))).output, "113");
});

Deno.test("an extension's variables exist once, and its code runs as the calling node", async () => {
  using folder = new Folder({
    "visits.c": "#include <cnet.h>\nint visits = 5; char *who(void) { return nodeinfo.nodename; }",
    "p.c": `#include <cnet.h>
      extern int visits; extern char *who(void); static int *count = &visits;
      EVENT_HANDLER(reboot_node) { ++*count; printf("%s%d ", who(), visits); }`,
  });
  strictEqual((await folder.run(compiling("p.c"), { extensions: ["visits"] })).output, "a6 b7 ");
  await rejects(
    folder.load(compiling("p.c"), { extensions: ["absent"] }),
    /no absent\.c or absent\.o/,
  );
});

Deno.test("-fno-sanitize turns a check off", async () => {
  using folder = new Folder({
    "p.c": protocol(
      'printf("%d", (*row)[2 + ev]);',
      "int grid[4] = {1, 2, 3, 4}, (*row)[2] = (void *)grid;",
    ),
  });
  strictEqual((await folder.run(compiling("p.c"))).failure?.signal, 11);
  strictEqual((await folder.run(compiling("-fno-sanitize=array-bounds p.c"))).output, "4");
});
