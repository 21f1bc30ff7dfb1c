const { getBuiltinModule } = globalThis.process;

/** Loaded on demand, because either would double the time that a worker takes to start. */
export const nodeModules = {
  util: () => getBuiltinModule("node:util"),
  assert: () => getBuiltinModule("node:assert"),
};
