import type { ComponentChildren, JSX } from "preact";
import type { Problem } from "../wire.ts";
import { Icon } from "./icons.tsx";
import { TraceText } from "./trace_text.tsx";

function Source({ file, line, firstLine, lines }: NonNullable<Problem["source"]>): JSX.Element {
  return (
    <figure class="source">
      <figcaption>{file}, line {line}</figcaption>
      <div>
        {lines.map((text, index) => (
          <pre
            key={index}
            aria-current={firstLine + index === line}
          ><span>{firstLine + index}</span>{text}</pre>
        ))}
      </div>
    </figure>
  );
}

/** `children` are the ways to go on. */
export function ProblemView(
  { problem, children }: { problem: Problem; children?: ComponentChildren },
): JSX.Element {
  const { title, text, source, lastCalls } = problem;
  return (
    <section class="problem" aria-label="Error">
      <h2 aria-live="assertive">
        <Icon name="warning" />
        {title}
      </h2>
      {source && <Source {...source} />}
      {text && <pre class="message">{text}</pre>}
      {children}
      {lastCalls.length > 0 && (
        <>
          <h3>The events that led to it, latest first</h3>
          <div class="calls">
            {lastCalls.toReversed().map(({ order, text }) => <TraceText key={order} text={text} />)}
          </div>
        </>
      )}
    </section>
  );
}
