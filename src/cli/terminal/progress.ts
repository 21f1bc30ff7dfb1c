import type { Horizon, Simulation } from "../../engine/simulation.ts";
import { SECOND } from "../../support/period.ts";

const BAR_WIDTH = 20;

/** A bar and a percentage, for a fraction from 0 to 1. */
export function progressBar(fraction: number): string {
  const filled = Math.round(fraction * BAR_WIDTH);
  const percentage = String(Math.floor(fraction * 100)).padStart(3);
  return `[${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${percentage}%`;
}

/** How far a run has come. */
export function progressLine(simulation: Simulation, { time, events }: Horizon): string {
  const { now, events: raised } = simulation;
  const bar = time || events ? `${progressBar(time ? now / time : raised / events!)}  ` : "";
  const delivered = simulation.statistics().messagesDelivered;
  return `${bar}${(now / SECOND).toFixed(1)} s simulated, ${raised} events, ${delivered} delivered`;
}
