/**
 * Ends a child whose parent has gone, even if a lecturer's function holds its main thread.
 *
 * @module
 */

/** An orphan gets a new parent, except on Windows, where only the signal tells. */
const WATCH = `setInterval(() => {
  let isOrphan = Deno.ppid !== PARENT;
  try {
    Deno.kill(PARENT, 0);
  } catch (error) {
    isOrphan ||= error instanceof Deno.errors.NotFound;
  }
  if (isOrphan) Deno.kill(Deno.pid, "SIGKILL");
}, 500);`;

export function watchParent(): Worker {
  const source = `const PARENT = ${Deno.ppid}; ${WATCH}`;
  return new Worker(`data:text/javascript,${encodeURIComponent(source)}`, { type: "module" });
}
