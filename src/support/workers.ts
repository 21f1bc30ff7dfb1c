const letGo = new WeakSet<Worker>();

/**
 * Sets whether a worker keeps the process from ending. Deno gives web workers no `unref`, except the
 * nameless method that it uses for Node's workers. That keeps a count, so it is told only of changes.
 */
export function holdProcess(worker: Worker, holds: boolean): void {
  if (holds !== letGo.has(worker)) return;
  if (holds) letGo.delete(worker);
  else letGo.add(worker);
  const setRef = Object.getOwnPropertySymbols(Worker.prototype).find((key) => !key.description);
  const method = setRef && Reflect.get(worker, setRef);
  if (typeof method === "function") method.call(worker, holds);
}
