/**
 * What `check` tells of a run that fails it.
 *
 * @module
 */
import type { JSX } from "preact";
import type { Diagnosis } from "../../account.ts";
import { seconds } from "../format.ts";
import { Icon } from "../icons.tsx";
import { goingBy } from "../widgets.tsx";

export function StoryTitle({ name }: Pick<Diagnosis, "name">): JSX.Element {
  return (
    <h2 class="failed">
      <Icon name="warning" />This run fails denet check: {name}
    </h2>
  );
}

/** With `onGo` each line is a link to its time, and those at `now` are marked. */
export function Story(
  { diagnosis: { paragraphs, timeline, places }, now, onGo }: {
    diagnosis: Diagnosis;
    now?: number;
    onGo?(time: number): void;
  },
): JSX.Element {
  return (
    <>
      {paragraphs.map((text) => <p key={text}>{text}</p>)}
      {timeline.length > 0 && (
        <table aria-label="What led to it">
          <tbody>
            {timeline.map(({ time, text }, index) => (
              <tr
                key={index}
                aria-current={time !== undefined && time === now ? "time" : undefined}
                {...time !== undefined && goingBy(onGo && (() => onGo(time)))}
              >
                <td>{time === undefined ? "" : `${seconds(time)} s`}</td>
                <td>{text}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {places.length > 0 && <pre class="message">{places.join("\n")}</pre>}
    </>
  );
}
