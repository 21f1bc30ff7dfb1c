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
  node.on("timer1", () => console.log(twice(++ticks)));
  if (node.number === 0) node.startTimer("timer1", 1000);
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
      const [url] = /ws:\/\/\S+(?=\s)/.exec(text += piece) ?? [];
      if (url) listening.resolve(url);
    }
    listening.resolve(undefined);
    return text;
  })();
  return { child, url: listening.promise, said };
}

/** VS Code reaches workers through `NodeWorker`, and Chrome through `Target`. */
async function attach(url, domain) {
  const socket = new WebSocket(url);
  await new Promise((resolve) => socket.onopen = resolve);
  const [messages, waiting] = [[], new Set()];
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    const isWrapped = message.method === "NodeWorker.receivedMessageFromWorker";
    messages.push(isWrapped ? JSON.parse(message.params.message) : message);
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
  const call = async (method, params = {}, sessionId = undefined) => {
    const id = ++count;
    const message = JSON.stringify({ id, method, params });
    const wrapped = { method: "NodeWorker.sendMessageToWorker", params: { sessionId, message } };
    const isWrapped = sessionId && domain === "NodeWorker";
    socket.send(
      JSON.stringify(isWrapped ? { id: ++count, ...wrapped } : { id, method, params, sessionId }),
    );
    return (await take((reply) => reply.id === id)).result;
  };
  const event = async (name, fits = () => true) =>
    (await take(({ method, params }) => method?.match(name) && fits(params))).params;
  return { call, event, close: () => socket.close() };
}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

for (const [domain, extra] of [["NodeWorker", []], ["Target", ["--sandbox"]]]) {
  Deno.test(`a breakpoint binds through ${domain}, and the run waits for it`, async () => {
    using folder = folderWith(FILES);
    const options = "--inspect-brk --inspect-port 0 -W -T --echo -e 1s -m 0.001 NET".split(" ");
    const { child, url, said } = start([...extra, ...options], folder.path);
    const deadline = setTimeout(() => child.kill("SIGKILL"), 60_000);
    assert.match(await url, /^ws:\/\/127\.0\.0\.1:/);
    const { call, event, close } = await attach(await url, domain);
    // A debugger takes its time to get ready.
    await call("Runtime.enable");
    await pause(500);
    await (domain === "NodeWorker"
      ? call("NodeWorker.enable", { waitForDebuggerOnStart: true })
      : call("Target.setAutoAttach", {
        autoAttach: true,
        waitForDebuggerOnStart: true,
        flatten: true,
      }));
    await call("Runtime.runIfWaitingForDebugger");
    const { sessionId } = await event(
      "attachedTo",
      (worker) => /(typescript|isolating)_worker/.test(JSON.stringify(worker)),
    );
    const inWorker = (method, params) => call(method, params, sessionId);
    const urlOf = (name) => pathToFileURL(Deno.realPathSync(join(folder.path, name))).href;
    await inWorker("Debugger.enable");
    await inWorker("Runtime.runIfWaitingForDebugger");

    const [first] = (await event("Debugger.paused")).callFrames;
    const scriptOf = (name) => event("scriptParsed", ({ url }) => url === urlOf(name));
    assert.equal(first.location.scriptId, (await scriptOf("protocol.ts")).scriptId);
    const map = await (await fetch((await scriptOf("my helper.ts")).sourceMapURL)).json();
    assert.deepEqual(map.sourcesContent, [FILES["my helper.ts"]]);
    const place = { url: urlOf("my helper.ts"), lineNumber: 4 };
    const { locations } = await inWorker("Debugger.setBreakpointByUrl", place);
    assert.deepEqual(locations.map(({ lineNumber }) => lineNumber), [4]);
    await inWorker("Debugger.resume");

    const [inner, outer] = (await event("Debugger.paused")).callFrames;
    assert.deepEqual([inner.functionName, outer.location.lineNumber], ["twice", 3]);
    const asked = { callFrameId: outer.callFrameId, expression: "ticks" };
    assert.equal((await inWorker("Debugger.evaluateOnCallFrame", asked)).result.value, 21);
    await pause(1500);
    await inWorker("Debugger.resume");
    close();
    const [{ code }, text] = [await child.status, await said];
    clearTimeout(deadline);
    assert.equal(code, 0);
    assert.match(text, /\b42\n/);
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
