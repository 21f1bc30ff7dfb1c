/**
 * A protocol's values, as each language describes them for a look.
 *
 * @module
 */

/** Something in a protocol's memory. Its parts are read only if they are wanted. */
export interface Value {
  type: string;
  /** Absent if a summary of its parts should stand for it. */
  text?: string;
  parts?: Parts;
  /** What it holds that may be in neither its text nor its parts, such as a long string's end. */
  unshown?: string | Uint8Array;
}

export interface Parts {
  count: number;
  list(): Iterable<Part>;
  /** Whether a summary leaves out their names. */
  isList?: boolean;
  /** Whether they are given only on request, because the text says enough. */
  isClosed?: boolean;
  /** The same for each way to one object, so that a cycle can be seen. */
  identity?: unknown;
  /** All that they hold, if that is plain memory. */
  bytes?(): Uint8Array;
  /** All that they hold in a form that is only for comparing, if `list` is slower or gives less. */
  contents?(): Iterable<Value | string | number>;
}

export interface Part {
  name: string;
  /** What it adds to its parent's path. */
  step: string;
  value: Value;
}
