import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import type { SimulationRecord } from "../../../src/core/records.ts";
import { type Failure, ProtocolError } from "../../../src/engine/failure.ts";
import { Machine } from "../../../src/engine/workers/machine.ts";
import type { SimulationOptions } from "../../../src/engine/options.ts";
import { loadScenario, type ScenarioOptions } from "../../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../../src/engine/simulation.ts";
import { folderWith, ROOT } from "../../support.ts";

// Sources in temporary folders would otherwise fill the user's own cache.
if (!Deno.env.get("DENET_CACHE")) Deno.env.set("DENET_CACHE", join(tmpdir(), "denet-test-cache"));

export { PAIR } from "../../topology/helpers.ts";

/** A folder of sources, which is temporary unless its path is given. */
export class Folder {
  readonly path: string;
  readonly #temporary?: Disposable;

  constructor(content: string | Record<string, string | Uint8Array> = {}) {
    if (typeof content === "string") this.path = content;
    else this.path = (this.#temporary = folderWith(content)).path;
  }

  at(name: string) {
    return join(this.path, name);
  }

  write(name: string, content: string | Uint8Array) {
    Deno.mkdirSync(dirname(this.at(name)), { recursive: true });
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(this.at(name), bytes);
  }

  /** Text with this folder's paths made relative. */
  relative(text: string) {
    return text.replaceAll(this.path + sep, "").replaceAll(relative(".", this.path) + sep, "");
  }

  /** Builds a topology whose sources are here. `said` has the warnings and the progress. */
  async load(topology: string, options: ScenarioOptions = {}) {
    const said: string[] = [];
    const hear = (text: string) => void said.push(this.relative(text));
    const scenario = await loadScenario({ text: topology, folder: this.path }, {
      onWarning: hear,
      onProgress: hear,
      ...options,
    }).catch((error) => {
      error.message = this.relative(error.message);
      throw error;
    });
    return { scenario, said: said.join("\n") };
  }

  /** Builds and runs a topology. `output` has all that its nodes printed. */
  async run(
    topology: string,
    options: ScenarioOptions & SimulationOptions & { until?: number } = {},
  ) {
    const { scenario, said } = await this.load(topology, options);
    const records: SimulationRecord[] = [];
    let output = "";
    let failure: Failure | undefined;
    const machine = new Machine({ workerPermissions: true });
    const simulation = new Simulation(scenario, {
      ...options,
      machine,
      watch: options.watch ?? ["text"],
      onRecord(record) {
        if ("bytes" in record && record.type !== "sent" && record.type !== "leak") {
          output += new TextDecoder().decode(record.bytes);
        } else records.push(record);
      },
    });
    try {
      await simulation.advance({ time: options.until ?? 10e6 });
      await simulation.shutDown();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      failure = error.failure;
      for (const frame of failure.stack) frame.file = this.relative(frame.file);
    } finally {
      await simulation.close();
      machine.close();
    }
    return { output, said, records, failure, statistics: simulation.statistics(), scenario };
  }

  [Symbol.dispose]() {
    this.#temporary?.[Symbol.dispose]();
  }
}

/** The programs in `programs/`, where they are cached from one run of the tests to the next. */
export function programs(): Folder {
  return new Folder(join(ROOT, "tests", "protocol", "c", "programs"));
}
