import type { JSX } from "preact";

/** One handler's trace, with its failed calls picked out. */
export function TraceText({ text }: { text: string }): JSX.Element {
  const [entry, ...calls] = text.trimEnd().split("\n");
  return (
    <div class="trace-text">
      <b>{entry}</b>
      {calls.map((line, index) => (
        <div key={index} class={/ = -1 ER_\w+$/.test(line) ? "failed" : undefined}>
          {line.replace(/^\t/, "")}
        </div>
      ))}
    </div>
  );
}
