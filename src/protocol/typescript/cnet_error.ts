import { type ErrorName, errorText } from "../../core/names.ts";

/**
 * A call of the protocol API failed. Left uncaught, it ends the run as cnet's `CHECK` does.
 *
 * @example
 * ```ts
 * import { CnetError, type Node } from "denet";
 *
 * function trySend(node: Node, frame: Uint8Array): boolean {
 *   try {
 *     node.writePhysical(1, frame);
 *     return true;
 *   } catch (error) {
 *     if (error instanceof CnetError && error.code === "ER_LINKDOWN") return false;
 *     throw error;
 *   }
 * }
 * ```
 */
export class CnetError extends Error {
  /** Always `"CnetError"`. */
  override name = "CnetError";

  /** Makes the error with cnet's text for `code`. */
  constructor(
    /** cnet's name for the error, such as `"ER_BADLINK"`. */
    readonly code: ErrorName,
    /** With `ER_CORRUPTFRAME` from `readPhysical`: the damaged frame. */
    readonly frame?: { link: number; data: Uint8Array },
  ) {
    super(errorText(code));
  }
}
