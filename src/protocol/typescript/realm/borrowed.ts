/**
 * What we use of Node's modules on a protocol's behalf.
 *
 * @module
 */
// Reading `process` sets up what Node's modules share, which fails once built-ins are frozen.
const { getBuiltinModule } = globalThis.process;

/** Loaded on demand, because any would double the time that a worker takes to start. */
export const nodeModules = {
  assert: () => getBuiltinModule("node:assert"),
  buffer: () => getBuiltinModule("node:buffer"),
  util: () => getBuiltinModule("node:util"),
};

/** A plain copy of an error that Node made, whose class would be common to all nodes. */
export function plainError(thrown: unknown): unknown {
  const { code, message } = Object(thrown);
  if (!(thrown instanceof Error) || !/^ERR_[A-Z_]+$/.test(code)) return thrown;
  const Kind = [TypeError, RangeError].find((kind) => thrown instanceof kind) ?? Error;
  return Object.assign(new Kind(message), { code });
}

/** One of Node's functions, with what it throws passed through `convert`. */
export function withOwnErrors<Args extends unknown[]>(
  call: (...args: Args) => unknown,
  convert = plainError,
): (...args: Args) => unknown {
  return function (this: unknown, ...args: Args): unknown {
    try {
      return Reflect.apply(call, this, args);
    } catch (thrown) {
      throw convert(thrown);
    }
  };
}
