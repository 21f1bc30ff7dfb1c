import {
  ALL_NODES,
  Call,
  ErrorCode,
  MAX_STAGED_BYTES,
  Word,
} from "../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../engine/core.ts";
import * as checksums from "./checksums.ts";
import { CnetError } from "./cnet_error.ts";
import * as context from "./context.ts";
import { nicAddressNumber } from "./nic_address.ts";
import type { LayerCalls } from "./node.ts";

// V8 compiles a constant into the code, but reaches an import through five loads at each use.
const { addressOf, check, conclude, integer, isRecorded, record, RESULT_ADDRESS, takeBytes } =
  context;
const expectBytes: typeof checksums.expectBytes = checksums.expectBytes;
const { Origin } = Word;
const ANY_LENGTH = MAX_STAGED_BYTES;

/** There is no buffer to overrun, so the trace shows the bytes that there were as its size. */
function recordRead(call: Call, status: number, origin: number, data?: Uint8Array): void {
  const length = data?.length ?? 0;
  const address = data ? addressOf(data) : RESULT_ADDRESS;
  record(call, Math.min(status, 0), [RESULT_ADDRESS, address, length, origin, length]);
}

function expectAddress(address: number): number {
  if (Number.isInteger(address)) return address | 0;
  throw new TypeError(`an address must be a whole number, not ${String(address)}`);
}

/** Made once for a worker's core, which makes that a constant too. */
export function layerCallsOn(core: Core): LayerCalls {
  const { calls, words, port: { stage } } = core;
  const { readApplication, readPhysical, writeApplication, writePhysical } = calls;

  function write(reliable: 0 | 1, link: number, data: Uint8Array): void {
    expectBytes(data, "a frame");
    const status = writePhysical(integer(link), stage(data), reliable);
    if (isRecorded()) {
      const call = reliable ? Call.WritePhysicalReliable : Call.WritePhysical;
      record(call, status, [link, addressOf(data), data.length]);
    }
    check(status);
  }

  return {
    readApplication(): { destination: number; data: Uint8Array } {
      const status = readApplication(ANY_LENGTH);
      const destination = words[Origin];
      const data = status < 0 ? undefined : takeBytes();
      if (isRecorded()) recordRead(Call.ReadApplication, status, destination, data);
      check(status);
      return { destination, data: data! };
    },

    writeApplication(data: Uint8Array): void {
      expectBytes(data, "a message");
      const status = writeApplication(stage(data));
      if (isRecorded()) record(Call.WriteApplication, status, [addressOf(data), data.length]);
      check(status);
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
      const status = readPhysical(ANY_LENGTH);
      const link = words[Origin];
      const data = status >= 0 || status === -ErrorCode.CorruptFrame ? takeBytes() : undefined;
      if (isRecorded()) recordRead(Call.ReadPhysical, status, link, data);
      if (status < 0 && data) throw new CnetError("ER_CORRUPTFRAME", { link, data });
      check(status);
      return { link, data: data! };
    },

    writePhysical(link: number, data: Uint8Array): void {
      write(0, link, data);
    },

    writePhysicalReliable(link: number, data: Uint8Array): void {
      write(1, link, data);
    },

    writeDirect(destination: number, data: Uint8Array): void {
      expectBytes(data, "a frame");
      const status = calls.writeDirect(expectAddress(destination), stage(data));
      conclude(Call.WriteDirect, status, [destination, addressOf(data), data.length]);
    },

    carrierSense(link: number): boolean {
      return conclude(Call.CarrierSense, calls.carrierSense(integer(link)), [link]) === 1;
    },

    setNicAddress(link: number, address: string): void {
      const number = nicAddressNumber(address) ?? 0;
      const status = calls.setNicAddress(integer(link), number);
      conclude(Call.SetNicAddress, status, [link, addressOf(address), number]);
    },

    setPromiscuous(link: number, on: boolean): void {
      const flag = on ? 1 : 0;
      conclude(Call.SetPromiscuous, calls.setPromiscuous(integer(link), flag), [link, flag]);
    },
  };
}
