/**
 * Joins a run, headless or live, to everything that the command line wants from it.
 *
 * @module
 */
import type { RunListener } from "../../ui/run/live_run.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { conclude } from "./conclusion.ts";
import type { ObservedRun, Observer } from "./observer.ts";
import { Outputs } from "./outputs.ts";

/** Each is loaded only when its option is given. */
async function observersOf(
  observed: ObservedRun,
  outputs: Outputs,
  terminal: Terminal,
): Promise<Observer[]> {
  const { pcap, csv, statsCsv, timeline } = observed.settings.output;
  const observers: Observer[] = [];
  if (pcap !== undefined) observers.push((await import("./capture.ts")).observe(pcap, observed));
  if (csv !== undefined) {
    const { observe } = await import("./period_file.ts");
    observers.push(observe(csv, observed, (text) => outputs.warn(text)));
  }
  if (statsCsv !== undefined) {
    const { observe } = await import("./lab_statistics_file.ts");
    observers.push(observe(outputs.create(statsCsv), observed));
  }
  if (timeline) {
    const { TimelineTrace } = await import("../../report/timeline.ts");
    observers.push(new TimelineTrace(observed.scenario, (line) => terminal.err(`${line}\n`)));
  }
  return observers;
}

export async function listenTo(observed: ObservedRun, terminal: Terminal): Promise<RunListener> {
  const outputs = new Outputs(observed, terminal);
  const { report } = observed.settings.output;
  const page = report === undefined
    ? undefined
    : (await import("./report_page.ts")).observe(report, observed, terminal);
  const observers = [...await observersOf(observed, outputs, terminal), ...page ? [page] : []];
  return {
    get watch() {
      return [outputs, ...observers].flatMap(({ watch }) => watch);
    },
    samplers: observers.flatMap(({ sampler }) => sampler ?? []),
    record(record): void {
      outputs.record(record);
      for (const observer of observers) observer.record(record);
    },
    redirect: (stream, node, name) => outputs.redirect(stream, node, name),
    flush: () => outputs.flush(),
    finish: (simulation, outcome) =>
      conclude({ observed, terminal, outputs, observers, page }, simulation, outcome),
  };
}
