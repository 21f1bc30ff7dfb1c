/**
 * The page's side of the conversation with the server.
 *
 * @module
 */
import { useEffect, useState } from "preact/hooks";
import type { Command, Interest, Question, Scene, Update } from "../wire.ts";
import { Playback } from "./playback.ts";

const RETRY_MS = 1000;
const COMPLAINT_MS = 5000;

export interface LiveState {
  update?: Update;
  scene?: Scene;
  playback: Playback;
  /** Whether the server has stopped answering. */
  lost: boolean;
  /** Why the last command was refused. */
  complaint?: string;
}

let state: LiveState = { playback: new Playback(), lost: false };
let interest: Interest = {};
let interestChanged = false;
let waiting: AbortController | undefined;
let listener: ((state: LiveState) => void) | undefined;
let lastCommand: Promise<unknown> = Promise.resolve();

function change(changes: Partial<LiveState>): void {
  state = { ...state, ...changes };
  listener?.(state);
}

async function post(path: string, body: unknown, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(path, { method: "POST", body: JSON.stringify(body), signal });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function accept(update: Update): void {
  const { live } = update;
  const playback = live?.scene ? new Playback() : state.playback;
  if (live) playback.accept(live);
  change({ update, playback, scene: live?.scene ?? state.scene, lost: false });
}

async function follow(): Promise<void> {
  while (state.update?.phase !== "closed") {
    const { run = 0, revision = -1, live } = state.update ?? {};
    const question: Question = {
      ...interest,
      known: {
        run: live ? run : -1,
        revision,
        now: live?.now ?? 0,
        lookRevision: live?.lookRevision ?? -1,
      },
      wait: !interestChanged,
    };
    interestChanged = false;
    const attempt = new AbortController();
    waiting = question.wait ? attempt : undefined;
    try {
      accept(await (await post("update", question, attempt.signal)).json());
    } catch {
      if (attempt.signal.aborted) continue;
      change({ lost: true });
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/** For the one component at the root of the page. */
export function useLiveState(): LiveState {
  const [shown, show] = useState(state);
  useEffect(() => {
    listener = show;
    follow();
  }, []);
  return shown;
}

/** Asks that updates include these things. */
export function useInterest(wanted: Interest): void {
  useEffect(() => {
    interest = { ...interest, ...wanted };
    interestChanged = true;
    waiting?.abort();
  }, [JSON.stringify(wanted)]);
}

/** Commands are sent one at a time, so that they act in the order given. */
export function send(command: Command): void {
  lastCommand = lastCommand.then(() => post("command", command)).catch(({ message }: Error) => {
    if (command.type === "quit") return;
    change({ complaint: message });
    setTimeout(() => state.complaint === message && change({ complaint: undefined }), COMPLAINT_MS);
  });
}

export function control(...controls: Extract<Command, { type: "control" }>["controls"]): void {
  send({ type: "control", controls });
}
