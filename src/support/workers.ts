/**
 * Sets whether a worker keeps the process from ending. Deno gives web workers no `unref`, except the
 * nameless method that it uses for Node's workers.
 */
export function holdProcess(worker: Worker, holds: boolean): void {
  const setRef = Object.getOwnPropertySymbols(Worker.prototype).find((key) => !key.description);
  const method = setRef && Reflect.get(worker, setRef);
  if (typeof method === "function") method.call(worker, holds);
}
