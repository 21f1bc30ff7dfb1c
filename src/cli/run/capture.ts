/**
 * The `--pcap` and `--dissector` options.
 *
 * @module
 */
import { Capture } from "../../report/capture.ts";
import { Dissector } from "../../report/dissector.ts";
import { DEFAULT_OUTPUT_LIMIT } from "../../report/run_files.ts";
import { attemptAll, OutputError, Sink } from "../../report/sink.ts";
import { InputError, reason } from "../../support/errors.ts";
import { VERSION } from "../../support/version.ts";
import type { ObservedRun, Observer } from "./observer.ts";

function create(path: string): Deno.FsFile {
  try {
    return Deno.openSync(path, { write: true, create: true, truncate: true });
  } catch (error) {
    throw new InputError(`cannot create ${path}: ${reason(error)}`);
  }
}

/** Creates its file at once, so that a bad name stops the run before it starts. */
function dissectorFor(path: string): { dissector: Dissector; save(): void } {
  const [file, dissector] = [create(path), new Dissector()];
  return {
    dissector,
    save(): void {
      const sink = new Sink(path, file);
      sink.write(new TextEncoder().encode(dissector.source()));
      sink.flush();
      file.close();
    },
  };
}

export function observe(path: string, { settings, scenario }: ObservedRun): Observer {
  const script = settings.output.dissector ? dissectorFor(settings.output.dissector) : undefined;
  const file = create(path);
  const sink = new Sink(path, file);
  const limit = settings.output.limit ?? DEFAULT_OUTPUT_LIMIT;
  let written = 0;
  const capture = new Capture(scenario.network, `denet ${VERSION}`, (block) => {
    if (written > limit) return;
    if ((written += block.length) <= limit) return sink.write(block);
    throw new OutputError(
      `${path} has reached its limit of ${limit / 2 ** 20} MB; --max-output raises it`,
    );
  }, script?.dissector);
  return {
    watch: script ? ["frames", "fields", "handlers"] : ["frames"],
    record: (record) => capture.record(record),
    finish(): void {
      attemptAll([
        () => capture.finish(),
        () => sink.flush(),
        () => file.close(),
        () => script?.save(),
      ]);
    },
  };
}
