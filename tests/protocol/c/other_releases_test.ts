import { match, rejects, strictEqual } from "node:assert";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { buildOptionsFor } from "../../../src/engine/scenario/scenario.ts";
import { compileObjects } from "../../../src/protocol/c/build.ts";
import { parseInputs } from "../../../src/protocol/c/inputs.ts";
import { borrowedNames } from "../../../src/protocol/c/toolchain/source/dialect.ts";
import { UserFiles } from "../../../src/protocol/c/user_files.ts";
import { ROOT } from "../../support.ts";
import { Folder, PAIR } from "./harness.ts";

const optionsIn = (folder) => ({ ...buildOptionsFor(folder.path, {}), workingFolder: folder.path });

Deno.test("cnet 4's OS, unused system headers and O_NONBLOCK", async () => {
  const headers = `sys/times sys/resource sys/wait sys/mman sys/select sys/file sys/dir sys/poll
    sys/timeb sys/utsname sys/errno sys/ioctl net/ethernet netinet/ip netdb pthread semaphore setjmp
    dlfcn sysexits values wchar tgmath linux/if_ether mach/mach_time malloc/malloc fcntl search`;
  using folder = new Folder({
    "search.h": '#define WHOSE "ours"',
    "p.c": `#include <cnet.h>
      ${headers.split(/\s+/).map((name) => `#include <${name}.h>`).join("\n")}
      void reboot_node() {
        printf("%d %ld %s %d\\n", OS->nodenumber, OS->time_in_usec, WHOSE,
          open("p.c", O_RDONLY | O_NONBLOCK | O_CLOEXEC) >= 0);
      }`,
  });
  const { output, scenario } = await folder.run(`compile = "p.c" ${PAIR}`);
  strictEqual(output, "0 0 ours 1\n1 0 ours 1\n");
  strictEqual(scenario.programs.dialect, "3");
});

Deno.test("a function or a header that does not exist is still named", async () => {
  using folder = new Folder({
    "uses.c": `#include <sys/resource.h>
      void reboot_node() { struct rusage usage; getrusage(RUSAGE_SELF, &usage); }`,
    "typo.c": "#include <sys/tiem.h>",
  });
  await rejects(folder.load(`compile = "uses.c" ${PAIR}`), /uses.c:2:.*'getrusage' is not defined/);
  await rejects(folder.load(`compile = "typo.c" ${PAIR}`), /'sys\/tiem.h' file not found/);
});

Deno.test("a protocol's own OS is left alone", () => {
  const borrows = (code, flags = "") => {
    using folder = new Folder({ "p.c": code, "own.h": "extern struct system *OS;" });
    const options = optionsIn(folder);
    const files = new UserFiles(options, "");
    return borrowedNames(parseInputs(`${flags} p.c`, options, files), files).has("OS");
  };
  const use = "int f(void) { return OS -> address; }";
  strictEqual(borrows(`/* the OS */ ${use} void g(void) { CnetNodeInfo copy = *OS; }`), true);
  for (const own of ["struct s *OS;", "int g(S *OS);", "#define OS mine\n", '#include "own.h"\n']) {
    strictEqual(borrows(own + use), false, own);
  }
  strictEqual(borrows(use, "-DOS=mine"), false);
  strictEqual(borrows("int f(void) { return host.OS->kind; }"), false);
});

Deno.test("2.0 aligns CnetInt64 to 4, unless a released object is linked", async () => {
  const header = "#include <cnet.h>\ntypedef struct { int kind; CnetInt64 sent; } HEADER;\n";
  using folder = new Folder({
    "layout.o": Deno.readFileSync(join(ROOT, "tests/released/0.1.0/layout.o")),
    "new.c": `${header}int new_size(void) { return sizeof(HEADER); }`,
    "p.c": `${header}void reboot_node() { printf("%d %d\\n", (int)sizeof(HEADER), new_size()); }`,
  });
  await compileObjects(["new.c"], optionsIn(folder));
  const sizes = async (ofA) =>
    (await folder.run(`compile = "p.c new.o" host a { compile = "${ofA}" wan to b } host b { }`))
      .output;
  strictEqual(await sizes("p.c new.o"), "12 12\n12 12\n");
  strictEqual(await sizes("p.c new.o layout.o"), "16 16\n16 16\n");
});

Deno.test("-J writes no object if one would replace an input or another", async () => {
  using folder = new Folder({ "a.c": "int a;", "sub/a.c": "int b;", "c.c": "int c;" });
  await rejects(compileObjects(["a.c", "sub/a.c"], optionsIn(folder)), /would both write a.o/);
  Deno.linkSync(folder.at("a.c"), folder.at("c.o"));
  await rejects(compileObjects(["a.c c.c"], optionsIn(folder)), /overwrite c.o, .* input as a.c/);
  match(readdirSync(folder.path).sort().join(" "), /^a.c c.c c.o sub$/);
});
