/**
 * Serves the live view on loopback, under a path that is hard to guess. No request names a file.
 *
 * @module
 */
import { randomBytes, timingSafeEqual } from "node:crypto";
import { formatScript } from "../engine/controls/script.ts";
import { InputError, reason } from "../support/errors.ts";
import { renderDocument } from "./document.ts";
import type { TimeTravel } from "./run/travel.ts";
import { savedTopology } from "./saved_topology.ts";
import type { Session } from "./session.ts";
import { answer } from "./updates.ts";
import type { Command, Question } from "./wire.ts";

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;
const LARGEST_REQUEST = 4 * 2 ** 20;
/** The least and the most time for which an answer is held back, in milliseconds. */
const [LEAST_WAIT, MOST_WAIT] = [45, 1000];
const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};
const TEXT = "text/plain; charset=utf-8";

function reply(
  status: number,
  body: BodyInit,
  type = TEXT,
  policy = "default-src 'none'",
): Response {
  const security = { "Content-Security-Policy": `${policy}; frame-ancestors 'none'` };
  return new Response(body, { status, headers: { ...HEADERS, ...security, "Content-Type": type } });
}

async function readObject(request: Request): Promise<object> {
  const length = Number(request.headers.get("Content-Length") ?? NaN);
  if (!(length <= LARGEST_REQUEST)) throw new InputError("the request is too long");
  const value = await request.json().catch(() => undefined);
  if (typeof value !== "object" || value === null) throw new InputError("expected a JSON object");
  return value;
}

/** All that the time bar covers, even if the run stands in its past. */
function scriptOf({ replayLog, scenario, options }: TimeTravel, { host }: Session): string {
  const { time, ownEvents = 0 } = replayLog.end;
  const isCounted = ownEvents >= (options.horizon.events ?? Infinity);
  const controls = replayLog.controls.toSorted((a, b) => a.time - b.time);
  return formatScript(controls, scenario.network, options.controls) +
    `# To replay the run: ${host.commandForScript(isCounted ? undefined : time)}\n`;
}

export class ViewServer {
  readonly address: string;
  /** When a tab last asked for an update, by `performance.now`. */
  lastVisit?: number;
  readonly #token = randomBytes(16).toString("hex");
  readonly #page = renderDocument("main.tsx");
  readonly #server: Deno.HttpServer<Deno.NetAddr>;
  readonly session: Session;

  /** The session is started once the port is known to be free. Port 0 means any. */
  constructor(port: number, start: () => Session) {
    try {
      const options = { hostname: "127.0.0.1", port, onListen(): void {} };
      this.#server = Deno.serve(options, (request) => this.#handle(request));
    } catch (error) {
      throw new InputError(`cannot serve on port ${port}: ${reason(error)}; try another --port`);
    }
    this.address = `http://127.0.0.1:${this.#server.addr.port}/${this.#token}/`;
    this.session = start();
  }

  /** Resolves when the requests under way have been answered. */
  close(): Promise<void> {
    return this.#server.shutdown();
  }

  #isToken(text: string): boolean {
    const [given, wanted] = [text, this.#token].map((each) => new TextEncoder().encode(each));
    return given.length === wanted.length && timingSafeEqual(given, wanted);
  }

  async #handle(request: Request): Promise<Response> {
    const host = request.headers.get("Host") ?? "";
    const origin = request.headers.get("Origin") ?? `http://${host}`;
    if (!LOOPBACK_HOST.test(host) || origin !== `http://${host}`) {
      return reply(403, "The live view answers only its own page, on this computer.");
    }
    const [, token, ...rest] = new URL(request.url).pathname.split("/");
    if (!this.#isToken(token)) return reply(403, "Open the whole address that denet printed.");
    if (rest.length === 0) return Response.redirect(`http://${host}/${token}/`);
    try {
      return await this.#route(`${request.method} /${rest.join("/")}`, request);
    } catch (error) {
      return error instanceof InputError ? reply(400, error.message) : reply(500, reason(error));
    }
  }

  async #route(route: string, request: Request): Promise<Response> {
    const { session } = this;
    const backdrop = session.build?.backdrop;
    if (route === "GET /") {
      const { html, policy } = await this.#page;
      return reply(200, html, "text/html; charset=utf-8", policy);
    }
    if (route === "POST /update") return await this.#update(await readObject(request));
    if (route === "POST /command") {
      return reply(200, await session.command(await readObject(request) as Command) ?? "");
    }
    if (route === "GET /backdrop" && backdrop) {
      return reply(200, backdrop.bytes, backdrop.mediaType);
    }
    if (route !== "GET /script" && route !== "GET /topology") return reply(404, "Not found.");
    return await session.exclusively(() => {
      const { travel } = session;
      if (!travel) throw new InputError("there is no run to save");
      const isScript = route === "GET /script";
      return reply(
        200,
        isScript ? scriptOf(travel, session) : savedTopology(travel.run.simulation),
      );
    });
  }

  async #update(question: Question): Promise<Response> {
    this.lastVisit = performance.now();
    // The pace is set here, because browsers slow the timers of a hidden tab.
    if (question.wait && question.known) {
      await new Promise((resolve) => setTimeout(resolve, LEAST_WAIT));
      await this.session.changeFrom(question.known.revision, MOST_WAIT);
    }
    const body = await answer(this.session, question);
    this.lastVisit = performance.now();
    return reply(200, body, "application/json");
  }
}
