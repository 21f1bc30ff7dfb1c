/**
 * The top of a report: what was run, and all that denet has to say about it.
 *
 * @module
 */
import type { JSX } from "preact";
import type { Account, Diagnosis } from "../../account.ts";
import { seconds } from "../format.ts";
import { Icon } from "../icons.tsx";

function Story({ name, paragraphs, timeline, places }: Diagnosis): JSX.Element {
  return (
    <>
      <h2 class="failed">
        <Icon name="warning" />This run fails denet check: {name}
      </h2>
      {paragraphs.map((text) => <p key={text}>{text}</p>)}
      {timeline.length > 0 && (
        <table aria-label="What led to it">
          <tbody>
            {timeline.map(({ time, text }, index) => (
              <tr key={index}>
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

export function RunAccount({ account }: { account: Account }): JSX.Element {
  const { command, warnings, diagnosis, notes, checkCommand } = account;
  return (
    <>
      <section class="account" aria-label="Command">
        <pre class="message command" title="This command repeats the run">{command}</pre>
      </section>
      {warnings.length > 0 && (
        <section class="account" aria-label="Warnings">
          <h2 class="warned">
            <Icon name="warning" />Warnings
          </h2>
          {warnings.map((text) => <pre key={text} class="message">{text}</pre>)}
        </section>
      )}
      {(diagnosis || notes.length > 0) && (
        <section class="account" aria-label="Check">
          {diagnosis && <Story {...diagnosis} />}
          {notes.map((text) => <p key={text} class="note">{text}</p>)}
          {checkCommand && (
            <>
              <p class="note">To check it, and find the fewest faults that a failure needs:</p>
              <pre class="message command">{checkCommand}</pre>
            </>
          )}
        </section>
      )}
    </>
  );
}
