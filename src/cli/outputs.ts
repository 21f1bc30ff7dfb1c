import type { RunOptions } from "../engine/options.ts";
import type { RecordGroup, SimulationRecord } from "../engine/records.ts";
import type { Scenario } from "../engine/scenario.ts";
import type { Statistics } from "../engine/statistics.ts";
import { RunFiles } from "../report/run_files.ts";
import { StatisticsReport } from "../report/statistics.ts";
import { isTraceRecord, TraceFormatter } from "../report/trace.ts";
import { grouped } from "../support/digits.ts";
import type { Arguments } from "./arguments.ts";
import { Echo } from "./echo.ts";
import { isOn, megabytesOf } from "./settings.ts";
import type { Terminal } from "./terminal.ts";

/** Sends a run's records to the streams and files that the command line asks for. */
export class Outputs {
  readonly #scenario: Scenario;
  readonly #terminal: Terminal;
  readonly #files: RunFiles;
  readonly #trace: TraceFormatter;
  readonly #statistics?: StatisticsReport;
  readonly #echo?: Echo;
  readonly #verbose: boolean;
  readonly #hasView: boolean;
  readonly #lastControlTime: number;
  #textWanted: boolean;

  constructor(given: Arguments, scenario: Scenario, run: RunOptions, terminal: Terminal) {
    const { network, profile, programs: { dialect } } = scenario;
    this.#scenario = scenario;
    this.#terminal = terminal;
    this.#verbose = given.has("verbose");
    this.#hasView = run.hasView ?? false;
    this.#lastControlTime = (run.controls ?? []).reduce((last, c) => Math.max(last, c.time), -1);
    this.#trace = new TraceFormatter(network, run.args ?? [], dialect);
    this.#files = new RunFiles(scenario, {
      trustedPattern: given.value("output"),
      limit: megabytesOf(given, "max-output"),
      onWarning: (text) => terminal.say(`cnet: ${text}`),
    });
    if (given.has("echo") || (terminal.interactive && !isOn(given, "quiet") && !this.#hasView)) {
      this.#echo = new Echo(network, (text) => terminal.err(text));
    }
    this.#textWanted = this.#echo !== undefined || this.#files.hasOutputs;

    const [zeros, incremental] = [isOn(given, "zeros"), isOn(given, "incremental")];
    const json = given.has("json") ? { seed: run.seed ?? 0, profile } : undefined;
    if (isOn(given, "statistics") || zeros || incremental || json) {
      const onePerPeriod = given.has("minutes");
      const style = { zeros, incremental, json, dialect, onePerPeriod };
      this.#statistics = new StatisticsReport(network, style);
    }
  }

  /** The records that it needs. A redirection can add to them. */
  get watch(): RecordGroup[] {
    const groups: RecordGroup[] = [];
    if (this.#textWanted) groups.push("text");
    if (this.#statistics || this.#verbose) groups.push("periods");
    if (this.#verbose) groups.push("states");
    return groups;
  }

  record(record: SimulationRecord): void {
    if (isTraceRecord(record)) {
      const text = this.#trace.format(record);
      if (!record.traced) return;
      if (!this.#hasView) this.#terminal.err(text);
      this.#files.trace(text);
    } else if (record.type === "print") {
      this.#echo?.print(record.node, record.bytes);
      this.#files.print(record.node, record.bytes);
    } else if (record.type === "stdout") {
      this.#terminal.out(record.bytes);
    } else if (record.type === "stderr") {
      this.#terminal.err(record.bytes);
    } else if (record.type === "idle") {
      if (this.#hasView || record.time < this.#lastControlTime) return;
      this.#terminal.err("*** warning: no more events are scheduled\n");
    } else {
      if (this.#verbose) this.#terminal.err(this.#detail(record));
      if (record.type !== "statistics" || !this.#statistics) return;
      this.#terminal.out(this.#statistics.periodic(record.statistics));
    }
  }

  redirect(stream: "output" | "trace", node: number, name: string | undefined): boolean {
    this.#textWanted ||= stream === "output";
    return this.#files.redirect(stream, node, name);
  }

  flush(): void {
    this.#files.flush();
    this.#terminal.flush();
  }

  printStatistics(statistics: Statistics): void {
    this.#echo?.finish();
    if (this.#statistics) this.#terminal.out(this.#statistics.final(statistics));
  }

  close(): void {
    this.#files.close();
    this.#echo?.finish();
    this.#terminal.clearStatus();
    this.#terminal.flush();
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
    const firstBoot = record.time === record.node;
    return record.type === "nodeState" && !firstBoot
      ? `${name}.${record.state.toLowerCase()}\n`
      : "";
  }
}
