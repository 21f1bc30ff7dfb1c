/**
 * The `--pcap` option.
 *
 * @module
 */
import { Capture } from "../../report/capture.ts";
import { DEFAULT_OUTPUT_LIMIT } from "../../report/run_files.ts";
import { OutputError, Sink } from "../../report/sink.ts";
import { InputError, reason } from "../../support/errors.ts";
import { VERSION } from "../../support/version.ts";
import type { ObservedRun, Observer } from "./observer.ts";

export function observe(path: string, { settings, scenario }: ObservedRun): Observer {
  let file: Deno.FsFile;
  try {
    file = Deno.openSync(path, { write: true, create: true, truncate: true });
  } catch (error) {
    throw new InputError(`cannot create ${path}: ${reason(error)}`);
  }
  const sink = new Sink(path, file);
  const limit = settings.output.limit ?? DEFAULT_OUTPUT_LIMIT;
  let written = 0;
  const capture = new Capture(scenario.network, `denet ${VERSION}`, (block) => {
    if (written > limit) return;
    if ((written += block.length) <= limit) return sink.write(block);
    throw new OutputError(
      `${path} has reached its limit of ${limit / 2 ** 20} MB; --max-output raises it`,
    );
  });
  return {
    watch: ["frames"],
    record: (record) => capture.record(record),
    finish(): void {
      try {
        capture.finish();
      } finally {
        sink.flush();
        file.close();
      }
    },
  };
}
