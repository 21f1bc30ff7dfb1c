/**
 * Passes the core's requests to an application layer written in TypeScript.
 *
 * @module
 */
import { ApplicationRequest, Setting, Word } from "../../../../core-wasm/assembly/abi.ts";
import { ERROR_NAMES } from "../../../core/names.ts";
import { expectBytes } from "../checksums.ts";
import { CnetError } from "../cnet_error.ts";
import type { Exports, ScriptModule } from "../code.ts";
import { core, takeBytes, values, words } from "./context.ts";
import { ModuleError } from "../faults.ts";
import type { ApplicationLayer, NodeInfo } from "../node.ts";

export function startLayer(exports: Exports, module: ScriptModule): ApplicationLayer {
  const layer = (exports.default ?? exports) as ApplicationLayer;
  for (const name of ["poll", "read", "write"] as const) {
    if (typeof layer[name] === "function") continue;
    throw new ModuleError(`cannot find the function '${name}' of the application layer`, module);
  }
  layer.init?.({ acceptAnyOrder: core.settings[Setting.AcceptAnyOrder] !== 0 });
  return layer;
}

function perform(
  layer: ApplicationLayer,
  node: NodeInfo,
  request: ApplicationRequest,
  argument: number,
): number {
  if (request === ApplicationRequest.Poll) {
    const { ready, delay } = layer.poll(node);
    if (!(delay > 0)) throw new RangeError(`poll must give a delay above 0, not ${delay}`);
    values[0] = delay;
    return ready ? 1 : 0;
  }
  if (request === ApplicationRequest.Read) {
    const { destination, data } = layer.read(node);
    expectBytes(data, "a message");
    words[Word.Origin] = destination;
    return core.port.stage(data);
  }
  if (request === ApplicationRequest.Write) layer.write(node, takeBytes());
  else if (request === ApplicationRequest.Enable) layer.enable?.(node, argument);
  else if (request === ApplicationRequest.Disable) layer.disable?.(node, argument);
  else layer.reboot?.(node);
  return 0;
}

export function askLayer(
  layer: ApplicationLayer,
  node: NodeInfo,
  request: ApplicationRequest,
  argument: number,
): number {
  try {
    return perform(layer, node, request, argument);
  } catch (error) {
    const code = error instanceof CnetError ? ERROR_NAMES.indexOf(error.code) : -1;
    if (code <= 0 || request <= ApplicationRequest.Poll) throw error;
    return -code;
  }
}
