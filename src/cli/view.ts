/**
 * Runs a simulation under the live view.
 *
 * @module
 */
import { dirname } from "node:path";
import type { RunOptions } from "../engine/options.ts";
import {
  buildOptionsFor,
  loadScenario,
  type Scenario,
  type ScenarioOptions,
  type TopologySource,
} from "../engine/scenario.ts";
import { formatFailure } from "../report/failure.ts";
import { isTraceRecord } from "../report/trace.ts";
import { SECOND } from "../support/period.ts";
import { readText } from "../support/text.ts";
import { findBackdrop } from "../ui/backdrop.ts";
import type { RunListener } from "../ui/live_run.ts";
import { ViewServer } from "../ui/server.ts";
import { type Build, Session, type SessionHost } from "../ui/session.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { openBrowser } from "./browser.ts";
import { observerOf } from "./observers.ts";
import { Outputs } from "./outputs.ts";
import { controlsOf, horizonOf, isOn, periodOf, titleOf } from "./settings.ts";
import { onInterrupt } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

const HANDLER_TIMEOUT_MS = 10_000;
/** A tab that has not been heard from for this long has been closed. */
const ABSENCE_MS = 3000;
/** How long a browser may take to start. */
const BROWSER_START_MS = 30_000;
const CHECK_MS = 100;
/** Time for the tabs to hear that the session has ended. */
const FAREWELL_MS = 200;

/** The command line, as far as it can be understood before anything is built. */
export interface ViewRequest {
  given: Arguments;
  source: TopologySource;
  options: ScenarioOptions;
  run: RunOptions;
}

async function listen(
  given: Arguments,
  scenario: Scenario,
  run: RunOptions,
  terminal: Terminal,
): Promise<RunListener> {
  const outputs = new Outputs(given, scenario, run, terminal);
  const observer = await observerOf({ given, scenario, run });
  return {
    watch: [...outputs.watch, ...observer.watch],
    record(record): void {
      if (!isTraceRecord(record) || record.traced || record.type === "commas") {
        outputs.record(record);
      }
      observer.record(record);
    },
    redirect: (stream, node, name) => outputs.redirect(stream, node, name),
    flush: () => outputs.flush(),
    async finish(simulation, { failure, abandoned }): Promise<void> {
      if (failure) terminal.err(formatFailure(failure, scenario));
      const hasFigures = failure ? failure.kind === "hang" : !abandoned;
      if (hasFigures) outputs.printStatistics(simulation.statistics());
      outputs.close();
      await observer.finish(simulation, failure);
    },
  };
}

function hostOf({ given, source, options, run }: ViewRequest, terminal: Terminal): SessionHost {
  const update = periodOf(given, "update", "-u");
  if (update?.events !== undefined) throw new UsageError("the period for -u must be a time");
  return {
    title: titleOf(given),
    speed: isOn(given, "fast") ? "unlimited" : 1,
    go: isOn(given, "go"),
    options: {
      ...run,
      hasView: true,
      updatePeriod: update?.time ?? SECOND,
      handlerTimeout: HANDLER_TIMEOUT_MS,
      horizon: horizonOf(given),
      quiet: isOn(given, "quiet"),
    },
    async build(onRead): Promise<Build> {
      const scenario = await loadScenario(source, { ...options, onRead });
      for (const script of given.values("script")) onRead(script);
      const folder = "path" in source ? dirname(source.path) : ".";
      const backdrop = findBackdrop(scenario.network.map, buildOptionsFor(folder, options));
      return { scenario, backdrop, controls: controlsOf(given, scenario.network) };
    },
    listen: (scenario, run) => listen(given, scenario, run, terminal),
    onBroken: (error) => terminal.say(error.place ? error.message : `denet: ${error.message}`),
  };
}

/** Returns the exit status. */
export async function runView(request: ViewRequest, terminal: Terminal): Promise<number> {
  const { given, source } = request;
  // A mistyped name is better told here than on a page.
  if ("path" in source) readText(source.path);
  const host = hostOf(request, terminal);
  const minutes = given.number("time-limit", { whole: false }) || Infinity;
  const server = new ViewServer(
    given.number("port", { most: 65_535 }) ?? 0,
    () => new Session(host),
  );
  const { session, address } = server;
  terminal.say(`denet: the live view is at ${address} (Ctrl-C quits)`);

  const began = performance.now();
  let browserExpected = !given.has("no-open");
  if (browserExpected) {
    openBrowser(address).then((opened) => {
      browserExpected = opened;
      if (!opened) {
        terminal.say("denet: no browser could be started, so open that address yourself");
      }
    });
  }
  // Whatever goes wrong while quitting also comes out of `session.closed`.
  const quit = (): void => void session.command({ type: "quit" }).catch(() => {});
  // As with -W, the first build does not count towards -m.
  let built: number | undefined;
  const timer = setInterval(() => {
    const now = performance.now();
    if (session.phase !== "building") built ??= now;
    const watched = server.lastVisit === undefined
      ? browserExpected && now - began < BROWSER_START_MS
      : now - server.lastVisit < ABSENCE_MS;
    const overdue = now - (built ?? now) > minutes * 60_000;
    if (!overdue && (watched || session.phase !== "finished")) return;
    clearInterval(timer);
    if (overdue) terminal.say("cnet: time limit exceeded");
    quit();
  }, CHECK_MS);
  // A second Ctrl-C ends the process, in case the first has to wait for a compiler.
  const stopListening = onInterrupt(() => {
    stopListening();
    quit();
  });
  try {
    return await session.closed;
  } finally {
    clearInterval(timer);
    stopListening();
    await new Promise((resolve) => setTimeout(resolve, server.lastVisit ? FAREWELL_MS : 0));
    void server.close();
  }
}
