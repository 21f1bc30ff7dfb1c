/**
 * The `--inspect-brk` option.
 *
 * @module
 */
import inspector from "node:inspector";
import { InputError, reason } from "../../support/errors.ts";

/** Whoever reaches the inspector can run anything, so it is never offered to another machine. */
const HOST = "127.0.0.1";

/** Opens V8's inspector, which says where it listens, and returns once a debugger is attached. */
export function awaitDebugger(port: number): void {
  try {
    inspector.open(port, HOST);
  } catch (error) {
    throw new InputError(
      `cannot listen for a debugger on port ${port}: ${
        reason(error)
      }; --inspect-port names another`,
    );
  }
  inspector.waitForDebugger();
}
