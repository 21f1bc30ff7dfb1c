import {
  ALL_NODES,
  Call,
  ErrorCode,
  RecordKind,
  Word,
} from "../../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../../core/core.ts";
import * as checksums from "../checksums.ts";
import { CnetError } from "../cnet_error.ts";
import * as context from "./context.ts";
import { nicAddressNumber } from "../nic_address.ts";
import type { LayerCalls } from "../node.ts";
import { layouts } from "../frame_codec.ts";
import { shown } from "../shown.ts";
import * as pool from "../pool.ts";

// V8 compiles a constant into the code, but reaches an import through five loads at each use.
const { addressOf, check, conclude, integer, isRecorded, record, RESULT_ADDRESS } = context;
const { takeFromPort } = context;
const { collect, hold } = pool;
const expectBytes: typeof checksums.expectBytes = checksums.expectBytes;
const frameLayouts = layouts;
const { Key, Length, Origin } = Word;

// V8 inlines only so much into a handler, so failures and the trace are dealt with in these.

/** There is no buffer to overrun, so the trace shows the bytes that there were as its size. */
function concludeRead(
  call: Call,
  status: number,
  origin: number,
  take: () => Uint8Array,
): Uint8Array {
  const isCorrupt = call === Call.ReadPhysical && status === -ErrorCode.CorruptFrame;
  const data = status >= 0 || isCorrupt ? take() : undefined;
  const length = data?.length ?? 0;
  const address = data ? addressOf(data) : RESULT_ADDRESS;
  record(call, Math.min(status, 0), [RESULT_ADDRESS, address, length, origin, length]);
  if (isCorrupt) throw new CnetError("ER_CORRUPTFRAME", { link: origin, data: data! });
  check(status);
  return data!;
}

function concludeWrite(reliable: 0 | 1, status: number, link: number, data: Uint8Array): void {
  const call = reliable ? Call.WritePhysicalReliable : Call.WritePhysical;
  conclude(call, status, [link, addressOf(data), data.length]);
}

function expectAddress(address: number): number {
  if (Number.isInteger(address)) return address | 0;
  throw new TypeError(`an address must be a whole number, not ${shown(address)}`);
}

/** Says what a frame's fields hold, if a codec made or accepted it. It uses the port. */
function reportFields(data: Uint8Array): void {
  const fields = frameLayouts.known!.get(data)?.(data);
  if (!fields) return;
  context.calls.report(RecordKind.Fields, 0, context.stageText(JSON.stringify(fields)));
}

/** Made once for a worker's core, which makes that a constant too. */
export function layerCallsOn(core: Core): LayerCalls {
  const { calls, words } = core;
  const { load, stage } = context.port;
  const { readApplicationToPort, readPhysicalToPort } = calls;
  const { writeApplicationFromPort, writePhysicalFromPort, writePhysicalHeld } = calls;

  const takeFrame = (): Uint8Array =>
    words[Key] < 0 ? takeFromPort() : collect(words[Key], words[Length]);

  const writeThroughPort = (reliable: 0 | 1, link: number, data: Uint8Array): void => {
    if (frameLayouts.known !== undefined) reportFields(data);
    const status = writePhysicalFromPort(integer(link), load(data), reliable);
    if (status < 0 || isRecorded()) concludeWrite(reliable, status, link, data);
  };

  const writeHeld = (reliable: 0 | 1, link: number, data: Uint8Array): void => {
    expectBytes(data, "a frame");
    const length = data.length | 0;
    const isWatched = frameLayouts.known || isRecorded();
    const key = isWatched ? -1 : writePhysicalHeld(integer(link), length, reliable);
    if (key < 0) writeThroughPort(reliable, link, data);
    else hold(key, data, length);
  };

  // A held frame lies in its sender's slab.
  const mayHold = !context.context.isolate && !context.context.extras.ownSlabs;
  const write: typeof writeHeld = mayHold ? writeHeld : (reliable, link, data) => {
    expectBytes(data, "a frame");
    writeThroughPort(reliable, link, data);
  };

  return {
    readApplication(): { destination: number; data: Uint8Array } {
      const status = readApplicationToPort();
      const destination = words[Origin];
      const data = status < 0 || isRecorded()
        ? concludeRead(Call.ReadApplication, status, destination, takeFromPort)
        : takeFromPort();
      return { destination, data };
    },

    writeApplication(data: Uint8Array): void {
      expectBytes(data, "a message");
      const status = writeApplicationFromPort(load(data));
      if (status < 0 || isRecorded()) {
        conclude(Call.WriteApplication, status, [addressOf(data), data.length]);
      }
    },

    enableApplication(destination: number = ALL_NODES): void {
      const status = calls.enableApplication(expectAddress(destination));
      if (isRecorded()) record(Call.EnableApplication, status, [destination]);
      check(status);
    },

    disableApplication(destination: number = ALL_NODES): void {
      const status = calls.disableApplication(expectAddress(destination));
      if (isRecorded()) record(Call.DisableApplication, status, [destination]);
      check(status);
    },

    readPhysical(): { link: number; data: Uint8Array } {
      const status = readPhysicalToPort();
      const link = words[Origin];
      const data = status < 0 || isRecorded()
        ? concludeRead(Call.ReadPhysical, status, link, takeFrame)
        : takeFrame();
      return { link, data };
    },

    writePhysical(link: number, data: Uint8Array): void {
      write(0, link, data);
    },

    writePhysicalReliable(link: number, data: Uint8Array): void {
      write(1, link, data);
    },

    writeDirect(destination: number, data: Uint8Array): void {
      expectBytes(data, "a frame");
      if (frameLayouts.known !== undefined) reportFields(data);
      const status = calls.writeDirect(expectAddress(destination), stage(data));
      conclude(Call.WriteDirect, status, [destination, addressOf(data), data.length]);
    },

    carrierSense(link: number): boolean {
      return conclude(Call.CarrierSense, calls.carrierSense(integer(link)), [link]) === 1;
    },

    setNicAddress(link: number, address: string): void {
      const number = nicAddressNumber(address) ?? 0;
      const status = calls.setNicAddress(integer(link), number);
      record(Call.SetNicAddress, status, [link, addressOf(address), number]);
      context.checkGiven(status, number === 0, "the address", address);
    },

    setPromiscuous(link: number, on: boolean): void {
      const flag = on ? 1 : 0;
      conclude(Call.SetPromiscuous, calls.setPromiscuous(integer(link), flag), [link, flag]);
    },
  };
}
