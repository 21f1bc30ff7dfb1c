/** As `Promise.all`, but it waits for every one, and the error is that of the first in the list. */
export async function allInOrder<T>(promises: (T | Promise<T>)[]): Promise<T[]> {
  return (await Promise.allSettled(promises)).map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}
