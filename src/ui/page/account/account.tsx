/**
 * The top of a report: what was run, and all that denet has to say about it.
 *
 * @module
 */
import type { JSX } from "preact";
import type { Account } from "../../account.ts";
import { Icon } from "../icons.tsx";
import { Story, StoryTitle } from "./story.tsx";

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
          {diagnosis && <StoryTitle name={diagnosis.name} />}
          {diagnosis && <Story diagnosis={diagnosis} />}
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
