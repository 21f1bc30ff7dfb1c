/**
 * The page's side of the conversation with the server.
 *
 * @module
 */
import { useEffect, useState } from "preact/hooks";
import type { Command, HandControl, Interest, Place, Question, Scene, Update } from "../wire.ts";
import { Playback } from "./playback.ts";

const RETRY_MS = 1000;
const COMPLAINT_MS = 8000;

export interface LiveState {
  update?: Update;
  scene?: Scene;
  playback: Playback;
  /** Whether the server has stopped answering. */
  lost: boolean;
  /** Why the last command was refused, or did less than it seemed to. */
  complaint?: string;
}

let state: LiveState = { playback: new Playback(), lost: false };
let interest: Interest = {};
let interestChanged = false;
let waiting: AbortController | undefined;
let listener: ((state: LiveState) => void) | undefined;
let lastCommand: Promise<void> = Promise.resolve();
let commandsPending = 0;
/** If the last commands were steps back, what the first of them waited for. */
let beforeRetreat: Promise<void> | undefined;
let complaintTimer: ReturnType<typeof setTimeout> | undefined;
/** Those who wait to be shown what their command did. */
const watchers = new Set<() => void>();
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
    const answered = [...watchers];
    const release = (): void =>
      answered.forEach((watcher) => (watchers.delete(watcher), watcher()));
    try {
      accept(await (await post("update", question, attempt.signal)).json());
      if (state.update!.revision >= 0) release();
    } catch {
      if (attempt.signal.aborted) continue;
      change({ lost: true });
      release();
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

function complain(complaint: string | undefined): void {
  clearTimeout(complaintTimer);
  if (complaint) complaintTimer = setTimeout(() => complain(undefined), COMPLAINT_MS);
  if (complaint !== state.complaint) change({ complaint });
}

/**
 * Commands are sent one at a time, so that they act in the order given. Steps back go together, so
 * that one replay serves them all. It says whether the server had nothing to say against it.
 */
export function send(command: Command): Promise<boolean> {
  beforeRetreat = command.type === "back" ? beforeRetreat ?? lastCommand : undefined;
  commandsPending++;
  const outcome = (beforeRetreat ?? lastCommand)
    .then(async () => await (await post("command", command)).text())
    .catch(({ message }: Error) => command.type === "quit" ? "" : message)
    .then((complaint) => {
      commandsPending--;
      complain(complaint || undefined);
      return !complaint;
    });
  lastCommand = Promise.all([lastCommand, outcome]).then(() => {});
  return outcome;
}

/** Like {@link send}, but it resolves only when the page shows the run as that has left it. */
export async function sendAndSee(command: Command): Promise<boolean> {
  const isDone = await send(command);
  await new Promise<void>((resolve) => {
    watchers.add(resolve);
    declareInterest({});
  });
  return isDone;
}

/** Whether any command has yet to be carried out. */
export function isBusy(): boolean {
  return commandsPending > 0;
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

export function control(...controls: HandControl[]): Promise<boolean> {
  return sendAndSee({ type: "control", controls });
}
