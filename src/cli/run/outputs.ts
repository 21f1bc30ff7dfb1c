import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import { goodputOf } from "../../core/statistics.ts";
import { leakNotice } from "../../diagnosis/notices.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { detailsOf } from "../../report/figures/details.ts";
import { Measurements } from "../../report/figures/measurements.ts";
import { formatDetails } from "../../report/figures/tables.ts";
import type { RunFiles } from "../../report/run_files.ts";
import { attemptAll } from "../../report/sink.ts";
import { StatisticsReport } from "../../report/statistics.ts";
import { isTraceRecord, TraceFormatter } from "../../report/trace.ts";
import { grouped } from "../../support/digits.ts";
import { coloursOnly, oneLine } from "../../support/formats.ts";
import { Echo, LAB_FORM } from "../terminal/echo.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { expectWritable, openRunFiles } from "./files.ts";
import type { ObservedRun } from "./observer.ts";
import { streamsFor } from "./streams.ts";

/** The longest lists of flows, links or measurements. JSON with `--tables` has no limit. */
const MOST_ROWS = { text: 100, json: 1000 };

/** Sends a run's records to the streams and files that the command line asks for. */
export class Outputs {
  readonly #scenario: Scenario;
  readonly #terminal: Terminal;
  readonly #files: RunFiles;
  readonly #trace: TraceFormatter;
  readonly #statistics?: StatisticsReport;
  /** Absent if neither JSON nor tables are printed. */
  readonly #measurements?: Measurements;
  readonly #tables: boolean;
  readonly #echoes: Echo[] = [];
  /** False where periods come only with the profile. */
  readonly #showsPeriods: boolean;
  readonly #streams: ReturnType<typeof streamsFor>;
  readonly #showsTrace: boolean;
  readonly #tamesTrace: boolean;
  readonly #verbose: boolean;
  readonly #hasView: boolean;
  readonly #lastControlTime: number;
  #textWanted: boolean;

  constructor({ settings, scenario, run }: ObservedRun, terminal: Terminal) {
    const { quiet, verbose, output: { statistics, tables, echo, nodeOutput, silentNodes } } =
      settings;
    const { network, profile, programs: { dialect } } = scenario;
    this.#scenario = scenario;
    this.#terminal = terminal;
    this.#streams = streamsFor(scenario, terminal);
    this.#tamesTrace = terminal.interactive || scenario.policy.sandbox;
    this.#verbose = verbose;
    this.#hasView = run.hasView ?? false;
    this.#lastControlTime = (run.controls ?? []).reduce((last, c) => Math.max(last, c.time), -1);
    this.#trace = new TraceFormatter(network, run.args ?? [], dialect);
    this.#files = openRunFiles(settings, scenario, terminal);
    this.#showsTrace = settings.output.showsTrace && !this.#hasView;
    this.#showsPeriods = run.period !== undefined;
    const toFile = nodeOutput === undefined ? undefined : this.create(nodeOutput);
    const showsText = !quiet && !this.#hasView && !toFile && !echo;
    if (!silentNodes) {
      if (toFile) this.#echoes.push(new Echo(network, toFile, LAB_FORM));
      // Text among JSON would spoil it for a program.
      if (showsText && profile === "labs" && !statistics?.json) {
        this.#echoes.push(new Echo(network, (text) => terminal.out(text), LAB_FORM));
      } else if (echo || (showsText && terminal.interactive)) {
        this.#echoes.push(new Echo(network, (text) => terminal.err(text)));
      }
    }
    this.#textWanted = this.#echoes.length > 0 || this.#files.hasOutputs;

    this.#tables = tables;
    if (tables || statistics?.json) this.#measurements = new Measurements(network);
    if (statistics) {
      const json = statistics.json ? { seed: run.seed ?? 0, profile } : undefined;
      this.#statistics = new StatisticsReport(network, { ...statistics, json, dialect });
    }
  }

  /** The records that it needs. A redirection can add to them. */
  get watch(): RecordGroup[] {
    const groups: RecordGroup[] = [];
    if (this.#textWanted) groups.push("text");
    if (this.#showsPeriods && (this.#statistics || this.#verbose)) groups.push("periods");
    if (this.#verbose) groups.push("states");
    if (this.#measurements) groups.push("measurements");
    return groups;
  }

  /** The text files that the run has written to. */
  get fileNames(): string[] {
    return this.#files.names;
  }

  record(record: SimulationRecord): void {
    if (isTraceRecord(record)) {
      // The view asks for every call, and formats them itself.
      if (this.#hasView && !record.traced && record.type !== "commas") return;
      const text = this.#trace.format(record);
      if (!record.traced) return;
      if (this.#showsTrace) this.#terminal.err(this.#tamesTrace ? coloursOnly(text) : text);
      this.#files.trace(text);
    } else if (record.type === "print") {
      for (const echo of this.#echoes) echo.print(record.node, record.bytes);
      this.#files.print(record.node, record.bytes);
    } else if (record.type === "stdout" || record.type === "stderr") {
      this.#streams[record.type].print(record.node, record.bytes);
    } else if (record.type === "measured") {
      this.#measurements?.record(record);
    } else if (record.type === "leak") {
      this.warn(leakNotice(record));
    } else if (record.type === "idle") {
      if (this.#hasView || record.time < this.#lastControlTime) return;
      this.#terminal.warn("*** warning: no more events are scheduled");
    } else {
      if (this.#verbose) this.#terminal.err(this.#detail(record));
      if (record.type !== "statistics" || !this.#statistics || !this.#showsPeriods) return;
      this.#terminal.out(this.#statistics.periodic(record.statistics));
    }
  }

  redirect(stream: "output" | "trace", node: number, name: string | undefined): boolean {
    this.#textWanted ||= stream === "output";
    return this.#files.redirect(stream, node, name);
  }

  /** Opens one of the command line's files, which is flushed, limited and closed with the rest. */
  create(path: string): (text: string) => void {
    expectWritable(path);
    return this.#files.create(path);
  }

  warn(notice: string): void {
    this.#endLines();
    this.#terminal.warn(`*** warning: ${oneLine(notice)}`);
  }

  flush(): void {
    this.#files.flush();
    this.#terminal.flush();
  }

  printFigures(simulation: Simulation): void {
    this.#endLines();
    const [report, statistics] = [this.#statistics, simulation.statistics()];
    const goodput = goodputOf(statistics);
    if (report?.style.json) {
      const most = this.#tables ? Infinity : MOST_ROWS.json;
      const details = detailsOf(simulation, this.#measurements!, most);
      return this.#terminal.out(report.final(statistics, { goodput, ...details }));
    }
    if (report) this.#terminal.out(report.final(statistics));
    if (!this.#tables) return;
    const details = detailsOf(simulation, this.#measurements!, MOST_ROWS.text);
    this.#terminal.out((report ? "\n" : "") + formatDetails(details, goodput));
  }

  close(): void {
    attemptAll([
      () => this.#endLines(),
      () => this.#files.close(),
      () => this.#terminal.clearStatus(),
      () => this.#terminal.flush(),
    ]);
  }

  #endLines(): void {
    for (const stream of [...this.#echoes, ...Object.values(this.#streams)]) stream.finish();
  }

  /** What `-v` says about a record. */
  #detail(record: SimulationRecord): string {
    const { nodes } = this.#scenario.network;
    const { name, links } = nodes[record.node];
    if (record.type === "statistics") {
      return `\tusec=${grouped(record.time)} events=${record.statistics.events}\n`;
    }
    if (record.type === "linkState") {
      const link = links[record.link - 1];
      const end = link.type === "wan" ? nodes[link.peer].name : `link${record.link}`;
      return `${name}->${end}.${record.up ? "up" : "down"}\n`;
    }
    const firstBoot = record.time <= record.node;
    return record.type === "nodeState" && !firstBoot
      ? `${name}.${record.state.toLowerCase()}\n`
      : "";
  }
}
