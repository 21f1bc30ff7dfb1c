/**
 * Joins a run, headless or live, to everything that the command line wants from it.
 *
 * @module
 */
import { noticesOf } from "../../diagnosis/notices.ts";
import type { RunListener } from "../../ui/run/live_run.ts";
import type { Terminal } from "../terminal/terminal.ts";
import type { ObservedRun, Observer } from "./observer.ts";
import { Outputs } from "./outputs.ts";

/** Each is loaded only when its option is given. */
async function observersOf(
  observed: ObservedRun,
  outputs: Outputs,
  terminal: Terminal,
): Promise<Observer[]> {
  const { pcap, report, csv, statsCsv, timeline } = observed.settings.output;
  const observers: Observer[] = [];
  if (pcap !== undefined) observers.push((await import("./capture.ts")).observe(pcap, observed));
  if (report !== undefined) {
    observers.push((await import("./report_page.ts")).observe(report, observed));
  }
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
  const observers = await observersOf(observed, outputs, terminal);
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
    async finish(simulation, { failure, abandoned, interruption = "" }): Promise<void> {
      for (const observer of observers) observer.flush?.();
      const reporter = failure && await import("../../report/failure.ts");
      const report = (): void => {
        if (reporter) {
          outputs.close();
          terminal.err(interruption + reporter.formatFailure(failure, observed.scenario));
        }
        const hasFigures = failure ? failure.kind === "hang" : !abandoned;
        if (hasFigures) outputs.printFigures(simulation);
        if (!failure && !abandoned) noticesOf(simulation).forEach((text) => outputs.warn(text));
      };
      // One that cannot write must not cost the others their files.
      const outcomes = await Promise.allSettled([
        Promise.try(report),
        Promise.try(() => outputs.close()),
        ...observers.map((observer) => Promise.try(() => observer.finish?.(simulation, failure))),
      ]);
      for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
      if (!failure) return;
      const { deservesMemoryReplay, replayWithMemoryChecked } = await import("./memory_replay.ts");
      if (!deservesMemoryReplay(observed, simulation, failure)) return;
      terminal.flush();
      terminal.err(await replayWithMemoryChecked(observed, failure));
    },
  };
}
