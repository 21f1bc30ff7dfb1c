/**
 * `--watch`: does a command again at every save.
 *
 * This process only builds, so its compiler stays warm. Each run is a process of its own, which finds
 * the build in the cache and can be ended even in an endless loop.
 *
 * @module
 */
import { LANGUAGES } from "../../protocol/languages.ts";
import { folderOf, loadScenario, type Scenario } from "../../engine/scenario/scenario.ts";
import { variable } from "../../support/environment.ts";
import { InputError } from "../../support/errors.ts";
import { printable } from "../../support/formats.ts";
import { basename } from "../../support/path.ts";
import { selfCommand } from "../../support/self.ts";
import { SourceWatch } from "../../ui/source_watch.ts";
import { UsageError } from "../settings/arguments.ts";
import type { Plan } from "../settings/plan.ts";
import type { RunSettings } from "../settings/simulation.ts";
import { onInterrupt } from "../terminal/signals.ts";
import { complaintOf, type Terminal } from "../terminal/terminal.ts";
import { sayUnstarted } from "./unstarted.ts";

const POLL_MS = 40;
/** Set for a process that is to do the command once, when a byte comes on its standard input. */
const RERUN = "DENET_RERUN";

export interface Watched {
  /** Everything that the command builds. */
  plans: Plan[];
  /** What else it reads. */
  files?: string[];
  /** The run that it makes, if it makes just one. */
  run?: RunSettings;
  quiet: boolean;
  /** Whether the command tells of a failed build in a way of its own, and tidies up when stopped. */
  isExperiment?: boolean;
}

/** The command in a process that starts early, to have its modules loaded by the time of a save. */
class Rerun {
  readonly #process: Deno.ChildProcess;
  #hasEnded = false;
  readonly status: Promise<number>;

  constructor() {
    const { program, args } = selfCommand(Deno.args);
    const options = { args, env: { [RERUN]: "1" }, stdin: "piped" } as const;
    this.#process = new Deno.Command(program, options).spawn();
    this.status = this.#process.status.then(({ code }) => (this.#hasEnded = true, code));
  }

  begin(): void {
    const input = this.#process.stdin.getWriter();
    // If it has died, its status says so.
    input.write(Uint8Array.of(1)).then(() => input.close()).catch(() => {});
  }

  async end(signal: Deno.Signal): Promise<void> {
    try {
      if (!this.#hasEnded) this.#process.kill(signal);
    } catch {
      // It has just ended.
    }
    await this.status;
  }
}

async function awaitBeginning(): Promise<void> {
  Deno.env.delete(RERUN);
  await Promise.all([
    import("./headless.ts"),
    ...LANGUAGES.map((language) => language.builder()),
  ]);
  if (await Deno.stdin.read(new Uint8Array(1)) === null) Deno.exit(0);
}

class Watcher {
  #isStopped = false;
  #spare?: Rerun;
  #running?: Rerun;

  constructor(readonly watched: Watched, readonly terminal: Terminal) {}

  async run(): Promise<void> {
    while (!this.#isStopped) {
      const sources = new SourceWatch();
      this.#spare ??= new Rerun();
      const { built, problems } = await this.#build(sources);
      if (this.#isStopped) return;
      const wait = (outcome: string): void => {
        // What the build lacked may be a file that is yet to be made, the moment we say so.
        const folders = this.watched.plans.flatMap(({ source }) => [".", folderOf(source)]);
        if (problems.length > 0) folders.forEach((folder) => sources.add(folder));
        this.terminal.say(`denet: ${outcome}; waiting for a change (Ctrl-C quits)`);
        this.#spare ??= new Rerun();
        void built[0]?.programs.warmUp();
      };
      if (problems.length > 0 && !this.watched.isExperiment) {
        const { run } = this.watched;
        if (run) sayUnstarted(problems[0], run, this.terminal);
        else this.terminal.say(complaintOf(problems[0]));
        wait("the build failed");
      } else {
        const rerun = this.#running = this.#spare;
        this.#spare = undefined;
        rerun.begin();
        void rerun.status.then((status) => {
          if (this.#running !== rerun) return;
          wait(status === 0 ? "finished" : `finished with status ${status}`);
        });
      }
      const changed = await this.#nextChange(sources);
      if (this.#isStopped) return;
      await this.#endRun(this.watched.isExperiment ? "SIGTERM" : "SIGKILL");
      // The run may have been in the middle of a line.
      this.terminal.say(printable(`\ndenet: ${changed.join(", ")} changed, so starting again`));
    }
  }

  /** Lets the run finish as it would after Ctrl-C without `--watch`. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.all([this.#endRun("SIGTERM"), this.#spare?.end("SIGKILL")]);
  }

  async #endRun(signal: Deno.Signal): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    await running?.end(signal);
  }

  async #build(sources: SourceWatch): Promise<{ built: Scenario[]; problems: InputError[] }> {
    const { plans, files = [], quiet, isExperiment } = this.watched;
    for (const path of files) sources.add(path);
    const built: Scenario[] = [], problems: InputError[] = [];
    for (const { source, scenario, scripts } of plans) {
      for (const script of scripts) if ("path" in script) sources.add(script.path);
      try {
        built.push(
          await loadScenario(source, {
            ...scenario,
            typeCheck: false,
            onRead: (path) => sources.add(path),
            onProgress: quiet || isExperiment ? undefined : (line) => this.terminal.say(line),
          }),
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problems.push(error);
      }
    }
    return { built, problems };
  }

  async #nextChange(sources: SourceWatch): Promise<string[]> {
    while (true) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      const changed = sources.changed().map((path) => basename(path));
      if (changed.length > 0 || this.#isStopped) return changed;
    }
  }
}

/**
 * Does this process's command line again and again, and returns an exit status after Ctrl-C. In each
 * process that it starts for that, it returns undefined: the caller then does the command once.
 */
export async function watch(watched: Watched, terminal: Terminal): Promise<number | undefined> {
  if (variable(RERUN)) return void await awaitBeginning();
  if (watched.plans.some(({ source }) => "text" in source)) {
    throw new UsageError("--watch needs a topology in a file, as standard input is read only once");
  }
  const watcher = new Watcher(watched, terminal);
  const interrupted = Promise.withResolvers<void>();
  const stopListening = onInterrupt(interrupted.resolve);
  try {
    await Promise.race([watcher.run(), interrupted.promise]);
    return 0;
  } finally {
    await watcher.stop();
    stopListening();
  }
}
