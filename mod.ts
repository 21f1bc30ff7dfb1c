/**
 * denet: a network simulator for teaching.
 *
 * @module
 */
export * from "./src/protocol/typescript/api.ts";
