/**
 * Shows a debugger the workers that run TypeScript as if they were one program. Left to itself,
 * Chrome attaches only to the main thread, where no protocol runs.
 *
 * @module
 */
import { LANGUAGES } from "../../protocol/languages.ts";

/** A command, reply or event of the inspector's protocol. */
export interface Message {
  id?: number;
  method?: string;
  params?: Record<string, unknown>;
  /** The worker that it is for or from. */
  sessionId?: string;
}

const RELEASE = "Runtime.runIfWaitingForDebugger";
/** Only the ends of their addresses, which an executable spells in its own way. */
const DEBUGGED_WORKERS = LANGUAGES.filter(({ isDebuggable }) => isDebuggable)
  .flatMap(({ worker, isolatingWorker = worker }) => [worker, isolatingWorker])
  .map(({ pathname }) => `/${pathname.split("/").slice(-2).join("/")}`);
/** Commands that every worker must have, even one that starts later. */
const SETTING = new RegExp(
  String.raw`\.(enable|disable|runIfWaitingForDebugger|removeBreakpoint|setBreakpointByUrl|` +
    String.raw`setBreakpointsActive|setPauseOnExceptions|setSkipAllPauses|setBlackboxPatterns)$`,
);
/** Commands that would lead a debugger to look for workers by itself. */
const DISCOVERY = /^(Target|NodeWorker)\./;
/** Each worker numbers its scripts from the start, so the debugger sees `WORKER:SCRIPT`. */
const SCRIPT_ID = "scriptId";

export class Relay {
  readonly #workers = new Set<string>();
  /** The worker that last stopped, or else started. Only one runs at a time. */
  #current?: string;
  #settings: Message[] = [];
  /** What the debugger has asked while there was no worker. */
  #early: Message[] = [];
  /** By our number for a command, the debugger's, which is answered once. */
  readonly #replies = new Map<number, { id?: number }>();
  #count = 0;
  #hasContext = false;

  constructor(
    readonly toInspector: (message: Message) => void,
    readonly toDebugger: (text: string) => void,
  ) {}

  fromDebugger(text: string): void {
    let owner: string | undefined;
    const message: Message = JSON.parse(text, (key, value) => {
      if (key !== SCRIPT_ID || typeof value !== "string") return value;
      owner = value.split(":")[0];
      return value.slice(owner.length + 1);
    });
    if (!DISCOVERY.test(message.method ?? "")) this.#route({ ...message, sessionId: owner });
    else this.toDebugger(JSON.stringify({ id: message.id, result: {} }));
  }

  /** Lets the run go on, and forgets what this debugger set. */
  detach(): void {
    [this.#settings, this.#early, this.#hasContext] = [[], [], false];
    this.#replies.clear();
    for (const method of ["Debugger.disable", "Runtime.disable", RELEASE]) this.#route({ method });
  }

  fromInspector(text: string): void {
    const { sessionId, ...message }: Message = JSON.parse(text);
    if (message.method === "Target.attachedToTarget") return this.#adopt(message.params!);
    if (message.method === "Target.detachedFromTarget") {
      this.#workers.delete(message.params!.sessionId as string);
      if (!this.#workers.has(this.#current!)) this.#current = [...this.#workers].at(-1);
    }
    if (sessionId === undefined || !this.#workers.has(sessionId)) return;
    if (message.id !== undefined) {
      const asked = this.#replies.get(message.id);
      this.#replies.delete(message.id);
      if (asked?.id === undefined) return;
      [message.id, asked.id] = [asked.id, undefined];
    } else if (message.method === "Debugger.paused") this.#current = sessionId;
    else if (message.method?.startsWith("Runtime.executionContext")) {
      if (this.#hasContext) return;
      this.#hasContext = true;
    }
    this.toDebugger(
      JSON.stringify(message, (key, value) => key === SCRIPT_ID ? `${sessionId}:${value}` : value),
    );
  }

  #route(message: Message): void {
    if (this.#current === undefined) return void this.#early.push(message);
    const isSetting = SETTING.test(message.method ?? "");
    if (isSetting) this.#settings.push(message);
    const isForAll = isSetting || message.method === "Debugger.pause";
    const asked = { id: message.id };
    for (const worker of isForAll ? this.#workers : [message.sessionId ?? this.#current]) {
      this.#replies.set(this.#send(message, worker), asked);
    }
  }

  #send({ method, params }: Message, sessionId: string): number {
    this.toInspector({ id: ++this.#count, method, params, sessionId });
    return this.#count;
  }

  /** A new worker waits until it is released. */
  #adopt(details: Record<string, unknown>): void {
    const { sessionId, targetInfo } = details as { sessionId: string; targetInfo: { url: string } };
    if (!DEBUGGED_WORKERS.some((end) => targetInfo.url.endsWith(end))) {
      return void this.#send({ method: RELEASE }, sessionId);
    }
    if (this.#workers.has(sessionId)) return;
    this.#workers.add(sessionId);
    this.#current ??= sessionId;
    for (const setting of this.#settings) this.#send(setting, sessionId);
    for (const message of this.#early.splice(0)) this.#route(message);
  }
}
