/**
 * What the page is told about a run's figures.
 *
 * @module
 */

/** One end's attributes as they now stand, in the form that a control takes. */
export interface LinkSettings {
  probframeloss: number;
  probframecorrupt: number;
  costperbyte: number;
  costperframe: number;
}
