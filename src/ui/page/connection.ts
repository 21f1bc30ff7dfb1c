/**
 * The page's side of the conversation with the server.
 *
 * @module
 */
import { useEffect, useState } from "preact/hooks";
import type { Command, Interest, Place, Question, Scene, Update } from "../wire.ts";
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
let lastCommand: Promise<void> = Promise.resolve();
let commandsPending = 0;
/** Of the last update that described a run. */
let known = { run: -1, pass: 0, now: 0, lookRevision: -1 };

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
  const isAfresh = live && (live.scene || live.pass !== known.pass);
  const playback = isAfresh ? new Playback() : state.playback;
  if (live) {
    playback.accept(live);
    known = { run: update.run, pass: live.pass, now: live.now, lookRevision: live.lookRevision };
  }
  change({ update, playback, scene: live?.scene ?? state.scene, lost: false });
}

async function follow(): Promise<void> {
  while (state.update?.phase !== "closed") {
    const question: Question = {
      ...interest,
      known: { ...known, revision: state.update?.revision ?? -1 },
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
export function declareInterest(wanted: Interest): void {
  interest = { ...interest, ...wanted };
  interestChanged = true;
  waiting?.abort();
}

export function useInterest(wanted: Interest): void {
  useEffect(() => declareInterest(wanted), [JSON.stringify(wanted)]);
}

/** Commands are sent one at a time, so that they act in the order given. */
export function send(command: Command): void {
  commandsPending++;
  lastCommand = lastCommand.then(() => post("command", command)).catch(({ message }: Error) => {
    if (command.type === "quit") return;
    change({ complaint: message });
    setTimeout(() => state.complaint === message && change({ complaint: undefined }), COMPLAINT_MS);
  }).then(() => void commandsPending--);
}

/** Whether more than `allowed` commands have yet to be carried out. */
export function isBusy(allowed = 0): boolean {
  return commandsPending > allowed;
}

/** Resolves when the run is there. */
export function goTo({ time, events }: Place): Promise<void> {
  send({ type: "goTo", place: { time, events } });
  return lastCommand;
}

/** It does not wait its turn, since the journey is the command ahead of it. */
export async function cancelJourney(): Promise<void> {
  await post("command", { type: "cancel" }).catch(() => {});
}

export function control(...controls: Extract<Command, { type: "control" }>["controls"]): void {
  send({ type: "control", controls });
}
