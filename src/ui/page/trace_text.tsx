import type { JSX } from "preact";
import { goingBy } from "./widgets.tsx";

/** One handler's trace, with its failed calls picked out. `onGo` takes the run to it. */
export function TraceText({ text, onGo }: { text: string; onGo?: () => void }): JSX.Element {
  const [entry, ...calls] = text.trimEnd().split("\n");
  return (
    <div class="trace-text">
      <b {...goingBy(onGo)} title={onGo && "Go to just after this event"}>{entry}</b>
      {calls.map((line, index) => (
        <div key={index} class={/ = -1 ER_\w+$/.test(line) ? "failed" : undefined}>
          {line.replace(/^\t/, "")}
        </div>
      ))}
    </div>
  );
}
