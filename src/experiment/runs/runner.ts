/**
 * Runs jobs in child processes, since nothing less stops an endless loop or frees its memory.
 *
 * @module
 */
import { type Finding, outOfMemory, overtime } from "../../diagnosis/finding.ts";
import { InputError, reason } from "../../support/errors.ts";
import { linesOf } from "../../support/lines.ts";
import { selfCommand } from "../../support/self.ts";
import { LONGEST_LINE, openAnswer, type Request } from "./channel.ts";
import { countdown } from "./countdown.ts";
import { type Answer, type Job, type Results, RubricError, SERVE_COMMAND } from "./jobs.ts";

/** Beyond a run's own limit, for starting, compiling, and noticing that the limit has passed. */
const ALLOWANCE_MS = 120_000;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const SIGNAL_DELAY_MS = 1000;
const COMPLAINT_LENGTH = 2000;

/** The experiment was told to stop. */
export class Stopped extends Error {}

/** A child process ended, or was ended, in the middle of a job. */
export class Died extends Error {
  constructor(readonly finding: Finding) {
    super(finding.sentence);
  }
}

function crash(sentence: string): Died {
  return new Died({ name: "CRASH", sentence, replay: [], costly: true });
}

/** A protocol cannot hold up the child's main thread, but the lecturer's functions run there. */
function lateness(job: Job, limit: number): Error {
  if (job.task !== "judge" || !job.rules.module) return new Died(overtime(limit));
  return new RubricError(
    `${job.rules.module.path}: the thread that runs this module stopped answering; ` +
      "look for a function that never returns",
  );
}

class Child {
  readonly #process: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #lines: AsyncGenerator<string>;
  readonly #complaint: Promise<string>;

  constructor(scratch: string | undefined) {
    const { program, args } = selfCommand([SERVE_COMMAND, ...scratch ? [scratch] : []]);
    const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    try {
      this.#process = new Deno.Command(program, { args, env: { NO_COLOR: "1" }, ...pipes }).spawn();
    } catch (error) {
      throw new InputError(`cannot start a process to run in: ${reason(error)}`);
    }
    this.#input = this.#process.stdin.getWriter();
    this.#lines = linesOf(this.#process.stdout, LONGEST_LINE);
    this.#complaint = this.#readComplaint();
  }

  async ask(job: Job): Promise<Answer> {
    let late = false;
    const limit = Math.min(job.limits.run + ALLOWANCE_MS, LONGEST_TIMEOUT_MS);
    const giveUp = (): void => {
      late = true;
      this.end();
    };
    const cancel = job.limits.run > 0 ? countdown(limit, giveUp) : undefined;
    const request: Request = { job, secret: crypto.randomUUID() };
    // If it has died, the reading says so.
    this.#input.write(new TextEncoder().encode(`${JSON.stringify(request)}\n`)).catch(() => {});
    const { value, done } = await this.#lines.next().finally(cancel);
    if (done) throw late ? lateness(job, limit) : await this.#postMortem(job);
    const answer = await openAnswer(value, request.secret);
    if (answer) return answer;
    throw crash("the run's process wrote something other than its result");
  }

  async end(): Promise<void> {
    try {
      this.#process.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
    await this.#process.status;
  }

  async #readComplaint(): Promise<string> {
    let text = "";
    for await (const line of linesOf(this.#process.stderr, LONGEST_LINE)) {
      if (text.length < COMPLAINT_LENGTH) text += ` ${line}`;
    }
    return text.replace(/[\s#]+/g, " ").trim().slice(0, COMPLAINT_LENGTH);
  }

  async #postMortem({ limits }: Job): Promise<Died> {
    const { signal, code } = await this.#process.status;
    // Ctrl-C and batch schedulers signal every process, and this one may hear of it last.
    if (STOP_SIGNALS.includes(signal ?? "")) {
      await new Promise((resolve) => setTimeout(resolve, SIGNAL_DELAY_MS));
    }
    const complaint = await this.#complaint;
    if (/out of memory/i.test(complaint)) {
      return new Died(outOfMemory("the run used all the memory there is", limits.memory));
    }
    const cause = `${signal ?? `status ${code}`}${complaint && `: ${complaint}`}`;
    return crash(`the run's process ended with ${cause}`);
  }
}

/** One child process at a time, replaced when it is spent or dies. */
export class Runner {
  /** Where sandboxed protocols may write, so that they cannot leave files for one another. */
  readonly #scratch?: string;
  readonly #stop: AbortSignal;
  readonly #builder?: Runner;
  readonly #end = (): void => void this.#child?.end();
  #child?: Child;

  /** A `builder` does this one's building, and leaves the results in the cache. */
  constructor(sandbox: boolean, stop: AbortSignal, builder?: Runner) {
    this.#stop = stop;
    this.#builder = builder;
    this.#scratch = sandbox ? Deno.makeTempDirSync({ prefix: "denet-" }) : undefined;
    this.#child = new Child(this.#scratch);
    stop.addEventListener("abort", this.#end);
  }

  /** Throws `InputError` if the job's files are at fault, and else {@link Died} or {@link Stopped}. */
  async run<Task extends Job["task"]>(job: Job & { task: Task }): Promise<Results[Task]> {
    if (this.#stop.aborted) throw new Stopped();
    if (this.#builder && job.task === "build") return await this.#builder.run<Task>(job);
    if (job.task === "explain") {
      const { setup, limits, covers } = job;
      await this.#builder?.run({ task: "build", setup, limits, covers, toExplain: true });
    }
    const child = this.#child ??= new Child(this.#scratch);
    let answer: Answer;
    try {
      answer = await child.ask(job);
    } catch (error) {
      await this.#retire();
      throw this.#stop.aborted ? new Stopped() : error;
    }
    if (answer.spent) await this.#retire();
    const { problem, isRubricError } = answer;
    if (problem !== undefined) throw new (isRubricError ? RubricError : InputError)(problem);
    return answer.result as Results[Task];
  }

  async close(): Promise<void> {
    this.#stop.removeEventListener("abort", this.#end);
    await this.#retire();
    if (this.#scratch) await Deno.remove(this.#scratch, { recursive: true }).catch(() => {});
  }

  async #retire(): Promise<void> {
    await this.#child?.end();
    this.#child = undefined;
  }
}
