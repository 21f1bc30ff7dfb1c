import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readRequest } from "../../src/cli/settings/simulation.ts";
import { denet, folderWith, ROOT } from "../support.ts";

const FILES = {
  "NET": "host a { wan to b } host b { }",
  "my helper.ts": `interface Unused {
  field: number;
}
export function twice(count: number): number {
  return count * 2;
}`,
  "protocol.ts": `import { twice } from "./my helper.ts";
export default function reboot(node) {
  let ticks = 20;
  node.on("timer1", () => console.log(node.name, twice(++ticks)));
  node.startTimer("timer1", 1000);
}`,
};

function start(options, cwd) {
  const args = ["run", "-A", "--config", join(ROOT, "deno.json"), join(ROOT, "cli.ts"), ...options];
  const streams = { stdin: "null", stdout: "null", stderr: "piped" };
  const child = new Deno.Command(Deno.execPath(), { args, cwd, ...streams }).spawn();
  const listening = Promise.withResolvers();
  const said = (async () => {
    let text = "";
    for await (const piece of child.stderr.pipeThrough(new TextDecoderStream())) {
      const [url] = /(?<=a debugger at )ws:\S+(?=\s)/.exec(text += piece) ?? [];
      if (url) listening.resolve(url);
    }
    listening.resolve(undefined);
    return text;
  })();
  return { child, url: listening.promise, said };
}

async function attach(url) {
  const socket = new WebSocket(url);
  await new Promise((resolve) => socket.onopen = resolve);
  const [messages, waiting] = [[], new Set()];
  socket.onmessage = ({ data }) => {
    messages.push(JSON.parse(data));
    for (const look of waiting) look();
  };
  const take = (fits) =>
    new Promise((resolve) => {
      const look = () => {
        const index = messages.findIndex(fits);
        if (index < 0) return;
        waiting.delete(look);
        resolve(messages.splice(index, 1)[0]);
      };
      waiting.add(look);
      look();
    });
  let count = 0;
  const call = async (method, params = {}) => {
    const id = ++count;
    socket.send(JSON.stringify({ id, method, params }));
    return (await take((reply) => reply.id === id)).result;
  };
  const event = async (name, fits = () => true) =>
    (await take(({ method, params }) => method?.match(name) && fits(params))).params;
  return { call, event, close: () => socket.close() };
}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Asks as a web page would that had pointed its own name at this machine. */
async function statusFor(host, port) {
  using connection = await Deno.connect({ hostname: "127.0.0.1", port: Number(port) });
  await connection.write(new TextEncoder().encode(`GET /json HTTP/1.1\r\nHost: ${host}\r\n\r\n`));
  const reply = new Uint8Array(12);
  await connection.read(reply);
  return new TextDecoder().decode(reply).slice(-3);
}

for (const extra of [["--sandbox"], ["--workers", "per-node"]]) {
  Deno.test(`a breakpoint binds, and the run waits for it, with ${extra.join(" ")}`, async () => {
    using folder = folderWith(FILES);
    const options = "--inspect-brk --inspect-port 0 -W -T --echo -e 1s -m 0.001 NET".split(" ");
    const { child, url, said } = start([...extra, ...options], folder.path);
    const deadline = setTimeout(() => child.kill("SIGKILL"), 30_000);
    const { host, hostname, port } = new URL(await url);
    assert.equal(hostname, "127.0.0.1");
    assert.deepEqual([await statusFor(host, port), await statusFor("x.test", port)], [
      "200",
      "403",
    ]);
    const [target] = await (await fetch(`http://${host}/json/list`)).json();
    const { call, event, close } = await attach(target.webSocketDebuggerUrl);
    await call("Runtime.enable");
    await call("NodeWorker.enable", { waitForDebuggerOnStart: true });
    // A debugger takes its time to get ready.
    await pause(500);
    await call("Debugger.enable");
    await call("Runtime.runIfWaitingForDebugger");

    const { scriptId } = (await event("Debugger.paused")).callFrames[0].location;
    const urlOf = (name) => pathToFileURL(Deno.realPathSync(join(folder.path, name))).href;
    const first = await event("scriptParsed", (script) => script.scriptId === scriptId);
    assert.equal(first.url, urlOf("protocol.ts"));
    assert.match((await call("Debugger.getScriptSource", { scriptId })).scriptSource, /ticks/);
    const helper = await event("scriptParsed", ({ url }) => url === urlOf("my helper.ts"));
    const map = await (await fetch(helper.sourceMapURL)).json();
    assert.deepEqual(map.sourcesContent, [FILES["my helper.ts"]]);
    await call("Debugger.setBreakpointByUrl", { url: helper.url, lineNumber: 4 });

    for (const name of ["a", "b"]) {
      await call("Debugger.resume");
      const [inner, outer] = (await event("Debugger.paused")).callFrames;
      const lines = [inner, outer].map(({ location }) => location.lineNumber);
      assert.deepEqual([inner.functionName, ...lines], ["twice", 4, 3]);
      const asked = { callFrameId: outer.callFrameId, expression: "node.name + ticks" };
      assert.equal((await call("Debugger.evaluateOnCallFrame", asked)).result.value, `${name}21`);
      await pause(700);
    }
    // Leaving lets the run go on.
    close();
    const [{ code }, text] = [await child.status, await said];
    clearTimeout(deadline);
    assert.equal(code, 0);
    assert.equal(text.match(/\b42\n/g).length, 2);
    assert.doesNotMatch(text, /time limit|never returned|still running/);
  });
}

Deno.test("a port that is taken is a clear error", async () => {
  using folder = folderWith(FILES);
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const options = ["--inspect-brk", "--inspect-port", String(taken.addr.port), "-W", "NET"];
  const { child, said } = start(options, folder.path);
  assert.equal((await child.status).code, 1);
  assert.match(await said, /^denet: cannot listen for a debugger on port \d+: .*--inspect-port/m);
});

Deno.test("a new project's launch configuration waits where VS Code attaches", async () => {
  using folder = folderWith();
  assert.equal((await denet("new .", { cwd: folder.path })).code, 0);
  const { configurations } = JSON.parse(folder.read(".vscode/launch.json"));
  const understood = configurations.map(({ runtimeArgs, attachSimplePort }) => {
    const words = [...runtimeArgs.slice(0, -1), join(folder.path, runtimeArgs.at(-1))];
    const { action, debugPort, source } = readRequest(words, { atTerminal: true, warn() {} });
    return [action, debugPort === attachSimplePort, Deno.statSync(source.path).isFile];
  });
  assert.deepEqual(understood, [["run", true, true], ["view", true, true]]);
});
