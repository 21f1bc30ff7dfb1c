/**
 * The files that a run writes: each node's output, and the copy of the trace.
 *
 * @module
 */
import { unitOf } from "../engine/node_language.ts";
import { confine, scopeOf } from "../engine/scenario/grants.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { FileClaims } from "../support/claims.ts";
import { InputError, reason } from "../support/errors.ts";
import { absolutePath } from "../support/files.ts";
import { relative, resolve } from "../support/path.ts";
import { isWithin, permittedPath, type Scope } from "../support/scope.ts";
import { expandNodePattern } from "../topology/mod.ts";
import { attemptAll, OutputError, Sink } from "./sink.ts";

export const DEFAULT_OUTPUT_LIMIT = 4096 * 2 ** 20;
/** Further files are opened for each write, so that a large network cannot run out of handles. */
const MAX_OPEN_FILES = 64;

const WRITERS = { output: "the nodes' output", trace: "the trace" };

export interface RunFilesOptions {
  /** The run's inputs and other outputs. Without them, only its sources are spared. */
  claims?: FileClaims;
  /** The user's file for the trace, which takes the place of the topology's. */
  traceFile?: string;
  /** The pattern that the user gave with `-o`, which `--sandbox` does not confine. */
  trustedPattern?: string;
  /** The most bytes to write to all the files together. */
  limit?: number;
  onWarning(text: string): void;
}

export function outputLimitError(name: string, limit: number): OutputError {
  const size = `${limit / 2 ** 20} MB`;
  return new OutputError(
    `cannot write to ${name}: the output files have reached their limit of ${size}; ` +
      "--max-output raises it",
  );
}

function shown(path: string): string {
  const here = absolutePath(".");
  return isWithin(here, path) ? relative(here, path) : path;
}

export class RunFiles {
  readonly #scenario: Scenario;
  readonly #options: RunFilesOptions;
  readonly #claims: FileClaims;
  /** By path, since several nodes may name one file. */
  readonly #sinks = new Map<string, Sink>();
  readonly #handles: Deno.FsFile[] = [];
  readonly #outputs: (Sink | undefined)[] = [];
  #trace?: Sink;
  #written = 0;

  /** Creates the files that the topology names, or none if one would destroy another file. */
  constructor(scenario: Scenario, options: RunFilesOptions) {
    this.#scenario = scenario;
    this.#options = options;
    this.#claims = options.claims ?? new FileClaims(() => scenario.sources);
    const { nodes, traceFile } = scenario.network;
    const outputs = nodes.map(({ outputFile }, node) =>
      outputFile &&
      this.#claim("output", this.#declared(this.#expand(outputFile, node), outputFile))
    );
    const wanted = options.traceFile ?? (traceFile && this.#declared(traceFile));
    const trace = wanted && this.#claim("trace", absolutePath(wanted));
    this.#outputs = outputs.map((path) => path ? this.#open(path) : undefined);
    if (trace) this.#trace = this.#open(trace);
  }

  get hasOutputs(): boolean {
    return this.#outputs.some((sink) => sink);
  }

  /** Every file that has been opened. */
  get names(): string[] {
    return [...this.#sinks.values()].map(({ name }) => name);
  }

  print(node: number, bytes: Uint8Array): void {
    this.#write(this.#outputs[node], bytes);
  }

  trace(text: string): void {
    this.#write(this.#trace, text);
  }

  /** Creates a file that the command line has claimed, and gives the way to write to it. */
  create(path: string): (text: string) => void {
    const sink = this.#open(absolutePath(path));
    return (text) => this.#write(sink, text);
  }

  /** Follows a protocol's request, if the node may write there. */
  redirect(stream: "output" | "trace", node: number, name: string | undefined): boolean {
    let sink: Sink | undefined;
    if (name !== undefined) {
      const file = stream === "output" ? this.#expand(name, node) : name;
      const wanted = resolve(this.#scenario.policy.folders[0], file);
      const path = permittedPath(this.#scopeOf(node), "write", wanted);
      if (!path) this.#options.onWarning(`cannot create ${file}: the node may not write there`);
      try {
        sink = path ? this.#open(this.#claim(stream, path)) : undefined;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.#options.onWarning(error.message);
      }
      if (!sink) return false;
    }
    if (stream === "trace") this.#trace = sink;
    else this.#outputs[node] = sink;
    return true;
  }

  flush(): void {
    for (const sink of this.#sinks.values()) sink.flush();
  }

  /** Saves as much as it can, and then throws for all that it could not. */
  close(): void {
    attemptAll([
      ...this.#sinks.values().map((sink) => () => sink.flush()),
      ...this.#handles.splice(0).map((handle) => () => handle.close()),
    ]);
  }

  #write(sink: Sink | undefined, content: string | Uint8Array): void {
    if (!sink) return;
    const { limit = DEFAULT_OUTPUT_LIMIT } = this.#options;
    if ((this.#written += content.length) > limit) throw outputLimitError(sink.name, limit);
    sink.write(content);
  }

  #expand(pattern: string, number: number): string {
    const { name, address } = this.#scenario.network.nodes[number];
    const full = pattern.includes("%") ? pattern : `${pattern}.%n`;
    return expandNodePattern(full, { name, number, address });
  }

  #declared(name: string, pattern?: string): string {
    const { sandbox, folders } = this.#scenario.policy;
    if (!sandbox || (pattern && pattern === this.#options.trustedPattern)) {
      return absolutePath(name);
    }
    const path = resolve(folders[0], name);
    confine(path, folders);
    return path;
  }

  #claim(stream: "output" | "trace", path: string): string {
    return this.#claims.claim(path, WRITERS[stream], shown(path));
  }

  #scopeOf(number: number): Scope {
    const { network, policy } = this.#scenario;
    return scopeOf(network.nodes[number], unitOf(this.#scenario, number).language, policy);
  }

  #open(path: string): Sink | undefined {
    const known = this.#sinks.get(path);
    if (known) return known;
    let file: Deno.FsFile;
    try {
      file = Deno.openSync(path, { write: true, create: true, truncate: true, mode: 0o600 });
    } catch (error) {
      this.#options.onWarning(`cannot create ${shown(path)}: ${reason(error)}`);
      return undefined;
    }
    const keepOpen = this.#handles.length < MAX_OPEN_FILES;
    if (keepOpen) this.#handles.push(file);
    else file.close();
    const sink = new Sink(
      shown(path),
      keepOpen ? file : {
        writeSync(bytes: Uint8Array): number {
          Deno.writeFileSync(path, bytes, { append: true });
          return bytes.length;
        },
      },
    );
    this.#sinks.set(path, sink);
    return sink;
  }
}
