/** The exit status after Ctrl-C. */
export const INTERRUPTED = 130;

/** Calls `listener` on Ctrl-C or a request to terminate, until the function returned is called. */
export function onInterrupt(listener: () => void): () => void {
  const signals: Deno.Signal[] = ["SIGINT", Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM"];
  for (const signal of signals) Deno.addSignalListener(signal, listener);
  return () => {
    for (const signal of signals) Deno.removeSignalListener(signal, listener);
  };
}
