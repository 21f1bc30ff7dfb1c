/**
 * A trace in plain words: each handler, and what it did with the line that did it.
 *
 * @module
 */
import type { RecordGroup, SimulationRecord } from "../core/records.ts";
import { CodeMap } from "../diagnosis/code_map.ts";
import { type Episode, EpisodeReader, type Sent } from "../diagnosis/recording/episodes.ts";
import { RECORDED_GROUPS } from "../diagnosis/recording/recording.ts";
import { lineOf } from "../diagnosis/source.ts";
import { Teller } from "../diagnosis/timeline/entries.ts";
import { labelOf } from "../diagnosis/timeline/labels.ts";
import { eventName } from "../engine/node_language.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { counted, oneLine } from "../support/formats.ts";
import { SECOND } from "../support/period.ts";

const TIME_WIDTH = 13;

export class TimelineTrace {
  readonly watch: RecordGroup[] = RECORDED_GROUPS;
  readonly #reader = new EpisodeReader((sent) => sent, (episode) => this.#tell(episode));
  readonly #teller: Teller<Sent>;
  readonly #code: CodeMap;

  /** `onLine` is given each line, with no end, once its handler is over. */
  constructor(readonly scenario: Scenario, readonly onLine: (line: string) => void) {
    this.#code = new CodeMap(scenario.programs.sites);
    this.#teller = new Teller(scenario, ({ fields = [], length }) => {
      const [label, size] = [oneLine(labelOf(fields)), counted(length, "byte")];
      return label ? `${label} (${size})` : size;
    });
  }

  record(record: SimulationRecord): void {
    this.#reader.record(record);
  }

  flush(): void {
    this.#reader.flush();
  }

  #tell(episode: Episode): void {
    const { node, event, time, deeds } = episode;
    const handles = event &&
      `${this.scenario.network.nodes[node].name} handles ${eventName(this.scenario, node, event)}`;
    const opening = this.#teller.opening(episode)?.text ??
      (episode.handled && event !== "applicationReady" ? handles : undefined);
    const lines = [
      { text: opening, site: this.#code.pathOf(episode)[0] },
      ...deeds.map((deed) => ({
        text: this.#teller.deed(deed)?.text,
        site: this.#code.siteOf(episode, deed),
      })),
    ].filter(({ text }) => text);
    const stamp = `${(time / SECOND).toFixed(6)} s`;
    lines.forEach(({ text, site }, index) =>
      this.onLine(
        `${(index === 0 ? stamp : "").padStart(TIME_WIDTH)}  ${text}${
          site ? `  ${lineOf(site)}` : ""
        }`,
      )
    );
  }
}
