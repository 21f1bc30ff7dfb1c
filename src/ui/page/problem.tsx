import type { ComponentChildren, JSX } from "preact";
import type { Place, Problem } from "../wire.ts";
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
  { problem, onGo, children }: {
    problem: Problem;
    onGo?(place: Place): void;
    children?: ComponentChildren;
  },
): JSX.Element {
  const { title, text, advice, source, lastCalls } = problem;
  return (
    <section class="problem" aria-label="Error">
      <h2 aria-live="assertive">
        <Icon name="warning" />
        {title}
      </h2>
      {source && <Source {...source} />}
      {text && <pre class="message">{text}</pre>}
      {advice && <p class="advice">{advice}.</p>}
      {children}
      {lastCalls.length > 0 && (
        <>
          <h3>The events that led to it, latest first</h3>
          <div class="calls">
            {lastCalls.toReversed().map((call) => (
              <TraceText
                key={call.order}
                text={call.text}
                onGo={onGo && (() => onGo(call))}
              />
            ))}
          </div>
        </>
      )}
    </section>
  );
}
