import assert from "node:assert/strict";
import { join } from "node:path";
import { simulate } from "../../../mod.ts";
import { loadScenario } from "../../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../../src/engine/simulation.ts";
import { denet, folderWith, ROOT } from "../../support.ts";
import { booting, dedent, PAIR, run } from "./harness.ts";

const lines = ({ output, failure }) => failure ? [failure.message] : output.trimEnd().split("\n");

Deno.test("handlers get the values that they declare, and calls give what the labs expect", async () => {
  const result = await run(booting(`
    def arrive(link, frame): print("got", link, frame, nodeinfo.name)
    def expire(timer): print(timer, timer_data(timer), stop_timer(timer), current_time_usec())
    set_handler(Event.PHYSICALREADY, arrive)
    set_handler(Event.TIMER1, expire)
    set_handler(Event.TIMER2, lambda: print(write_physical(1, b"hi"), write_physical(9, b"hi"), write_application(b"x" * 50)))
    if nodeinfo.nodenumber == 1: return
    print(start_timer(Event.TIMER1, 5, ["any"]), start_timer(Event.TIMER2, 6), start_timer(Event.TIMER2, 7))
    print(stop_timer(3), stop_timer(3), stop_timer(None))
    print(linkinfo[1].linktype.name, linkinfo[1].linkup, linkinfo[1].probframeloss, len(nodeinfo.linkinfo))
    for wrong in (lambda: write_physical(1, "text"), lambda: timer_data(3), lambda: start_timer(Event.TIMER1, -1)):
      try: wrong()
      except Exception as error: print(type(error).__name__)`));
  assert.deepEqual(lines(result), [
    "1 2 3",
    "True False False",
    "WAN True 0 2",
    "TypeError",
    "ValueError",
    "CnetError",
    "1 ['any'] False 5",
    "True False False",
    "got 1 b'hi' b",
  ]);
});

Deno.test("radios, figures, link states and the keyboard work as in other languages", async () => {
  const source = booting(`
    set_handler(Event.PHYSICALREADY, lambda link: print(wlan_arrival(link)[0] < 0, get_link_stats(link)["rx_frames"]))
    set_handler(Event.KEYBOARDREADY, lambda line: print(line, get_position(), get_var("v")))
    set_handler(Event.TIMER1, lambda: write_physical(1, b"x" * 20))
    if nodeinfo.name == "a": return
    set_wlan_info(1, tx_power_dbm=12)
    print(get_wlan_info(1)["tx_power_dbm"], get_wlan_state(1), set_position(30, 40))
    count("boots")
    start_timer(Event.TIMER1, 1000)`);
  using folder = folderWith({
    "p.py": source,
    NET: 'compile = "p.py" var v = "w" mobile a { x = 20, y = 20, wlan { } } mobile b { wlan { } }',
  });
  const words = ["-W", "-T", "-e", "2s", "--echo", "--at", "1s type b hello", "NET"];
  const { stderr } = await denet(words, { cwd: folder.path });
  assert.match(stderr, /12 idle True\n.*True 1\n.*hello \(30.0, 40.0\) w\n/);
});

Deno.test("the stubs name all of the API, with its parameters", async () => {
  const stubs = Deno.readTextFileSync(join(ROOT, "src/protocol/python/runtime/denet.pyi"));
  const result = await run(booting(`
    import ast, denet, inspect
    if nodeinfo.nodenumber: return
    tree = ast.parse(${JSON.stringify(stubs)}).body
    named = {getattr(one, "name", None) or one.target.id: one for one in tree if hasattr(one, "name") or hasattr(one, "target")}
    print(sorted({name for name in named if name[0] != "_"} ^ set(denet.__all__)))
    print([name for name, one in named.items() if inspect.isfunction(getattr(denet, name, 0)) and
      [arg.arg for arg in one.args.args] != inspect.getfullargspec(getattr(denet, name)).args])
    print([(one.targets[0].id, one.value.value) for one in named["Event"].body[1:]] == [(e.name, e.value) for e in Event])`));
  assert.deepEqual(lines(result), ["[]", "[]", "True"]);
});

Deno.test("a seed gives the same chance, clocks and hashes, isolated or not", async () => {
  const source = booting(`
    import datetime, os, random, time, uuid
    print(random.random(), random.randint(1, 10**9), random.gauss(), os.urandom(4), uuid.uuid4(),
      random.Random().random(), list({"ant", "bee", "cat", "dog"}), time.time(), time.monotonic(), datetime.datetime.now())`);
  const [first, again, isolated, other] = [
    await run(source, { seed: 1 }),
    await run(source, { seed: 1 }),
    await run(source, { seed: 1, isolate: true }),
    await run(source, { seed: 2 }),
  ].map(lines);
  assert.equal(new Set([...first, ...other].map((line) => line.split(" ")[0])).size, 4);
  assert.deepEqual(again, first);
  assert.deepEqual(isolated, first);
});

Deno.test("each node has its own modules and packages, but a lab's nodes share theirs", async () => {
  const files = {
    "kit/tally.py": "from . import limits\nboots = []",
    "kit/limits.py": "",
    "defs.py":
      "import enum\nEvent = enum.IntEnum('Event', 'TIMER1')\nNodeType = enum.Enum('NodeType', 'HOST')",
  };
  const source = dedent(`
    import dataclasses, pickle
    from defs import Event, NodeType
    from kit import tally
    def start_timer(*placeholder): pass
    @dataclasses.dataclass
    class Frame:
      seq: int
    class Node:
      def reboot_node(self):
        tally.boots.append(1)
        set_handler(Event.TIMER1, lambda: print(len(tally.boots), pickle.loads(pickle.dumps(Frame(1))), nodeinfo.nodetype == NodeType.HOST))
        start_timer(Event.TIMER1, 10)`);
  const [own, shared] = [1, 2].map((count) => Array(2).fill(`${count} Frame(seq=1) True`));
  assert.deepEqual(lines(await run(source, { files })), own);
  const topology =
    '{ "module": "p", "hosts": [{ "name": "a", "links": [{ "to": "b" }] }, { "name": "b" }] }';
  assert.deepEqual(lines(await run(source, { files, topology })), shared);
  assert.deepEqual(lines(await run(source, { files, topology, isolate: true })), own);
});

Deno.test("Python runs beside C and TypeScript, from the library", async () => {
  const starter = (path) => Deno.readTextFileSync(join(ROOT, "src/protocol", path));
  using folder = folderWith({
    "p.py": starter("python/starter/protocol.py"),
    "p.c": starter("c/starter/protocol.c"),
    "p.ts": starter("typescript/starter/protocol.ts"),
    NET: `bandwidth = 1Mbps ${PAIR}`,
  });
  const alone = await simulate(join(folder.path, "NET"), "1m", { seed: 1, profile: "standard" });
  assert.ok(alone.messagesDelivered > 50);
  for (const other of ["p.c", "p.ts"]) {
    Deno.writeTextFileSync(
      join(folder.path, "MIXED"),
      folder.read("NET").replace("host b { }", `host b { compile = "${other}" }`),
    );
    const mixed = await simulate(join(folder.path, "MIXED"), "1m", {
      seed: 1,
      profile: "standard",
    });
    assert.equal(mixed.messagesDelivered, alone.messagesDelivered);
  }
});

Deno.test("show gives a node's variables and timers, and runs none of its code", async () => {
  using folder = folderWith({
    NET: PAIR,
    "p.py": dedent(`
      total = 3
      class Sly(list):
        def __repr__(self): exit(9)
        def __iter__(self): exit(9)
      class Node:
        def reboot_node(self):
          self.routes, self.sly, self.last = {"b": (1, 2.5)}, Sly([Event.TIMER1]), b"ab"
          start_timer(Event.TIMER1, 5000000, "late")`),
  });
  const { stdout } = await denet(["-W", "-T", "-e", "2s", "--at", "1s show a", "NET"], {
    cwd: folder.path,
  });
  assert.match(
    stdout,
    /routes: dict\(1\)\n +'b': tuple\(2\) = \[1, 2.5\]\n +sly: Sly\(1\) = \[Event.TIMER1\]\n.*<61 62>\n +total: int = 3\n.*TIMER1.*'late'/,
  );
});

Deno.test("show names methods, functions, classes and modules, and runs none of their code", async () => {
  using folder = folderWith({
    NET: PAIR,
    "p.py": dedent(`
      import math, types
      class Meta(type):
        def __getattribute__(cls, name): exit(9)
      class Sly(metaclass=Meta): pass
      class Lazy(types.ModuleType):
        def __getattribute__(self, name): exit(9)
      class Caller:
        def __call__(self): pass
      def helper(): pass
      class Node:
        def receive(self): pass
        def reboot_node(self):
          self.link = Caller()
          self.link.receive = self.receive
          self.calls = [helper, lambda: 0, len, [].append, types.MethodType(Caller(), self)]
          self.others = [Node, Sly, math, Lazy("lazy"), Lazy.__new__(Lazy)]
          self.keys = {helper: 1, Node: 2}
          self.own = self.receive
          start_timer(Event.TIMER1, 5000000, helper)`),
  });
  const { stdout } = await denet(["-W", "-T", "-e", "2s", "--at", "1s show a", "NET"], {
    cwd: folder.path,
  });
  assert.deepEqual(stdout.trimEnd().split("\n").slice(1).map((line) => line.split(/= |data /)[1]), [
    "{receive: receive()}",
    "[helper(), <lambda>(), len(), append(), Caller()]",
    "[class Node, class Sly, module math, module lazy, module ?]",
    "{helper(): 1, class Node: 2}",
    "receive()",
    "helper()",
  ]);
});

Deno.test("a pending timer has the id that start_timer returned, even if its data cannot be seen", async () => {
  using folder = folderWith({
    NET: PAIR,
    "p.py": booting(`
      stop_timer(start_timer(Event.TIMER1, 10))
      self.ids = [start_timer(Event.TIMER1, 9000, "late"), start_timer(Event.TIMER2, 8000, 7)]`),
  });
  for (const inspect of [true, false]) {
    const scenario = await loadScenario({ path: join(folder.path, "NET") }, { inspect });
    const simulation = new Simulation(scenario, {});
    try {
      await simulation.advance({ time: 1000 });
      const { variables, timers } = simulation.inspect(1);
      assert.equal(variables[0]?.value, inspect ? "[2, 3]" : undefined);
      assert.deepEqual(
        timers.map(({ id, data }) => [id, data]),
        inspect ? [[3, "7"], [2, "'late'"]] : [[3, "(cannot be seen)"], [2, "(cannot be seen)"]],
      );
    } finally {
      await simulation.close();
    }
  }
});
