import assert from "node:assert/strict";
import { decimal } from "../../src/report/decimal.ts";

Deno.test("exact ties round to even, and near ties to the nearer, as in C", () => {
  const shown = [12.125, 12.375, -0.125, 2.675, 0.005, 7].map((value) => decimal(value, 2));
  assert.deepEqual(shown, ["12.12", "12.38", "-0.12", "2.67", "0.01", "7.00"]);
});
