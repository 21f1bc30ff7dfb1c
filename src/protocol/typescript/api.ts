/**
 * What `"denet"` gives a protocol.
 *
 * @module
 */
import * as abi from "../../../core-wasm/assembly/abi.ts";

export { ccitt, crc16, crc32, ipChecksum } from "./checksums.ts";
export { CnetError } from "./cnet_error.ts";
export { defineFrame } from "./frame_codec.ts";
export type { ChecksumField, FieldType, FrameCodec, Header } from "./frame_codec.ts";
export type * from "./node.ts";
export type { LinkStats, NodeStats } from "../../core/statistics.ts";
export type { QueueInfo } from "../../core/traffic.ts";
export type { NodeType, Position, Radio } from "../../topology/network.ts";
export type { DebugEvent, ErrorName, EventName, TimerEvent } from "../../core/names.ts";

/** The address that stands for every other node. */
export const ALL_NODES: number = abi.ALL_NODES;
/** The size of the shortest message that an application layer generates. */
export const MIN_MESSAGE_SIZE: number = abi.MIN_MESSAGE_SIZE;
/** The size of the longest. */
export const MAX_MESSAGE_SIZE: number = abi.MAX_MESSAGE_SIZE;
/** The NIC address that stands for every interface. */
export const BROADCAST_NIC_ADDRESS: string = "ff:ff:ff:ff:ff:ff";
