/**
 * The `--inspect-brk` option.
 *
 * @module
 */
import inspector from "node:inspector";
import { InputError, reason } from "../../support/errors.ts";
import { VERSION } from "../../support/version.ts";
import { INTERRUPTED, onInterrupt } from "../terminal/signals.ts";
import { Relay } from "./debug_relay.ts";

/** Whoever reaches the inspector can run anything, so it is never offered to another machine. */
const HOST = "127.0.0.1";
/** Any other name could be a web page's own, pointed at this machine. */
const HOST_NAMES = /^(127\.0\.0\.1|localhost)(:\d+)?$/;
const WINDING_UP_MS = 5000;
const HOLD_WORKERS = {
  id: 0,
  method: "Target.setAutoAttach",
  params: { autoAttach: true, waitForDebuggerOnStart: true, flatten: true },
};

/** What debuggers ask for to find a program, by path. */
function directory(address: string): Record<string, unknown> {
  const targets = [{
    id: address.split("/")[1],
    type: "node",
    title: "denet",
    description: "denet",
    url: "file://",
    webSocketDebuggerUrl: `ws://${address}`,
    devtoolsFrontendUrl: `devtools://devtools/bundled/js_app.html?v8only=true&ws=${address}`,
  }];
  const version = { "Browser": `denet/${VERSION}`, "Protocol-Version": "1.3" };
  return { "/json": targets, "/json/list": targets, "/json/version": version };
}

/** Deno's own inspector, which from now on holds each new worker until it is told to go on. */
async function openInspector(): Promise<WebSocket> {
  inspector.open(0, HOST);
  // Deno would wait at its exit for us to disconnect.
  addEventListener("unload", () => inspector.close());
  const socket = new WebSocket(inspector.url()!);
  await new Promise((resolve, reject) => {
    socket.onopen = () => socket.send(JSON.stringify(HOLD_WORKERS));
    socket.onmessage = resolve;
    socket.onerror = () => reject(new InputError("cannot reach Deno's inspector"));
  });
  return socket;
}

/** Listens for a debugger, one at a time, and returns once the first is attached. */
export async function awaitDebugger(port: number): Promise<void> {
  const path = `/${crypto.randomUUID()}`;
  const attached = Promise.withResolvers<void>();
  const relay = Promise.withResolvers<Relay>();
  let client: WebSocket | undefined;
  const answer = async (request: Request): Promise<Response> => {
    const ready = await relay.promise;
    const { host, pathname } = new URL(request.url);
    if (!HOST_NAMES.test(host)) return new Response(null, { status: 403 });
    const listed = directory(host + path)[pathname];
    if (listed) return Response.json(listed);
    if (pathname !== path || !request.headers.has("upgrade")) {
      return new Response(null, { status: 404 });
    }
    if (client) return new Response("another debugger is attached", { status: 409 });
    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    client = socket;
    socket.onopen = () => attached.resolve();
    socket.onmessage = ({ data }) => {
      try {
        ready.fromDebugger(data);
      } catch {
        socket.close(1000, "that is not the inspector's protocol");
      }
    };
    socket.onclose = () => {
      client = undefined;
      ready.detach();
    };
    return response;
  };
  try {
    port = Deno.serve({ hostname: HOST, port, onListen(): void {} }, answer).addr.port;
  } catch (error) {
    throw new InputError(
      `cannot listen for a debugger on port ${port}: ${
        reason(error)
      }; --inspect-port names another`,
    );
  }
  const inner = await openInspector();
  const made = new Relay((message) => inner.send(JSON.stringify(message)), (text) => {
    if (client?.readyState === WebSocket.OPEN) client.send(text);
  });
  let heedsInterrupts = false;
  inner.onmessage = ({ data }) => {
    made.fromInspector(data);
    if (heedsInterrupts || !data.includes('"Debugger.paused"')) return;
    heedsInterrupts = true;
    // A run cannot wind up while a handler is at a breakpoint.
    onInterrupt(() => {
      made.detach();
      setTimeout(() => Deno.exit(INTERRUPTED), WINDING_UP_MS);
    });
  };
  relay.resolve(made);
  console.error(
    `denet: the address above is for its own use. Attach a debugger at ws://${HOST}:${port}${path}`,
  );
  await attached.promise;
}
