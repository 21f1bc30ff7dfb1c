/**
 * Node's `Buffer`, without what it would let nodes share: its pool, its errors' classes and the
 * formatter's settings.
 *
 * @module
 */
import { nodeModules, withOwnErrors } from "./borrowed.ts";
import { define } from "./built_ins.ts";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const MOST_SHOWN = 50;

function inspect(this: Uint8Array): string {
  const shown = Array.from(
    this.subarray(0, MOST_SHOWN),
    (byte) => byte.toString(16).padStart(2, "0"),
  );
  const more = this.length - shown.length;
  return `<Buffer ${shown.join(" ")}${more > 0 ? ` ... ${more} more bytes` : ""}>`;
}

/** Copies `source`'s methods to `target`, so that they throw our own errors. */
function wrapMethods(source: object, target: object): void {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(source))) {
    if (typeof value === "function") define(target, { [name]: withOwnErrors(value) });
  }
}

export function confinedBuffer(): unknown {
  const Real = nodeModules.buffer().Buffer;
  const { prototype } = Real;
  Real.poolSize = 0;
  const make = withOwnErrors((...args: [never]) =>
    typeof args[0] === "number" ? Real.alloc(...args) : Real.from(...args)
  );
  function Buffer(...args: [never]): unknown {
    return make(...args);
  }
  Object.setPrototypeOf(Object.assign(Buffer, { prototype }), Uint8Array);
  wrapMethods(Real, Buffer);
  wrapMethods(prototype, prototype);
  // Unset bytes would differ from run to run.
  const alloc = withOwnErrors((size: number) => Real.alloc(size));
  define(Buffer, { allocUnsafe: alloc, allocUnsafeSlow: alloc });
  define(prototype, { constructor: Buffer, inspect });
  Object.defineProperty(prototype, INSPECT, { value: inspect });
  return Buffer;
}
