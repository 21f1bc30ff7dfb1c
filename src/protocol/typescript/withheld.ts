/**
 * The globals of Deno that protocols are not given, and why.
 *
 * @module
 */
import { NO_WAITING } from "./code.ts";

const REASONS: [names: RegExp, reason: string][] = [
  [
    /^(Temporal|Performance(Entry|Mark|Measure|Observer|ObserverEntryList)?)$/,
    "it would show real time. Use node.now, Date or performance.now()",
  ],
  [
    /^(WebSocket|EventSource|Request|Response|BroadcastChannel|Worker|postMessage|MessageChannel|MessagePort)$/,
    "it would reach outside the node. Nodes talk through their links",
  ],
  [
    /^(process|navigator|location|caches|Cache(Storage)?|Lock(Manager)?|reportError|(add|remove)EventListener|dispatchEvent|PromiseRejectionEvent|(Dedicated)?Worker[A-Z]\w+|NavigatorUAData|GPU\w*|OffscreenCanvas)$/,
    "it belongs to the computer that runs the simulation, which a node cannot reach",
  ],
  [
    /^((Readable|Writable|Transform)(Byte)?Stream\w*|(Text(En|De)coder|Compression|Decompression)Stream|FileReader|(Subtle)?Crypto|CryptoKey|ImageBitmap\w*|createImageBitmap|clearImmediate)$/,
    `its results would come later, in real time. ${NO_WAITING}`,
  ],
];

/** A whole message, or undefined if the name is not one of these. */
export function whyWithheld(name: string): string | undefined {
  const [, reason] = REASONS.find(([names]) => names.test(name)) ?? [];
  return reason && `${name} is not available to protocols: ${reason}`;
}
