import assert from "node:assert/strict";
import { denet } from "../../support.ts";
import { Folder } from "../c/harness.ts";
import { booting, PAIR, run } from "./harness.ts";

const SANDBOX = { sandbox: true };

Deno.test("isolated nodes see nothing of each other, even through the standard library", async () => {
  const { output, failure } = await run(
    booting(`
      import builtins, gc, struct, sys
      places = [builtins, struct, sys, sys.modules["denet"], Event, type(nodeinfo)]
      print([hasattr(place, "note") for place in places].count(True),
        sum(type(each).__name__ == "Node" and each is not self and hasattr(each, "reboot_node") for each in gc.get_objects()))
      for place in places: place.note = 1`),
    SANDBOX,
  );
  assert.equal(output, "0 0\n0 0\n", failure?.message);
});

Deno.test("nothing leads out of the interpreter", async () => {
  for (
    const attempt of [
      "import js",
      "import pyodide.ffi",
      "import ctypes",
      "import sys; sys.meta_path.pop(1); import js",
      "import sys; sys.meta_path.pop(1); import _pyodide_core",
      "import sys; sys.meta_path.pop(1); import ctypes; ctypes.pythonapi.Py_IsInitialized()",
      "import os; os.system('true')",
      "import socket; socket.socket()",
      "import os; os.mkdir('/kept')",
      "import os; os.open('/kept', os.O_CREAT | os.O_WRONLY)",
      "import os; os.environ['PATH']and os.environ['DENET_CACHE']",
    ]
  ) {
    const { output, failure } = await run(booting(`\n${attempt}\nprint("out")`), SANDBOX);
    assert.deepEqual([output, failure?.kind], ["", "exception"], attempt);
  }
});

Deno.test("files are real within the scope, refused beyond it, and can be forbidden", async () => {
  using outside = new Folder({ "secret.txt": "secret" });
  using folder = new Folder({
    NET: PAIR,
    "in.txt": "one\ntwo\n",
    "p.py": booting(`
      if nodeinfo.nodenumber: return
      print(list(open("in.txt")))
      open("log.txt", "w").write("kept")
      for mode in "rw":
        try: open(${JSON.stringify(outside.at("secret.txt"))}, mode)
        except PermissionError: print("refused")`),
  });
  // Files are written in the working folder, so this needs a process of its own.
  const { code, stderr } = await denet("-W -T -e 1s -o said NET", { cwd: folder.path });
  assert.equal(code, 0, stderr);
  assert.equal(
    Deno.readTextFileSync(folder.at("said.a")),
    "['one\\n', 'two\\n']\nrefused\nrefused\n",
  );
  assert.equal(Deno.readTextFileSync(folder.at("log.txt")), "kept");
  const forbidden = await folder.run(PAIR, { forbid: ["files"] });
  assert.deepEqual([forbidden.failure.kind, forbidden.failure.stack[0].line], ["forbidden", 4]);
});

Deno.test("a forbidden call cannot be caught", async () => {
  const { failure, output } = await run(
    booting(`
      try: write_direct(1, b"x")
      except BaseException: print("caught")`),
    { forbid: ["direct"] },
  );
  assert.deepEqual([output, failure.kind], ["", "forbidden"]);
});
