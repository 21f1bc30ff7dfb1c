/**
 * Means and their confidence intervals.
 *
 * @module
 */

export interface Estimate {
  mean: number;
  /** Half the width of the 95% confidence interval. One value gives none. */
  ci95?: number;
}

/** The chance that Student's t lies within ±√freedom·tan(angle), by its finite series. */
function coverage(angle: number, freedom: number): number {
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  const odd = freedom % 2;
  let sum = 0;
  for (let power = odd, term = odd ? cosine : 1; power <= freedom - 2; power += 2) {
    sum += term;
    term *= cosine * cosine * (power + 1) / (power + 2);
  }
  return odd ? 2 / Math.PI * (angle + sine * sum) : sine * sum;
}

const criticalValues = new Map<number, number>();

/** How many standard errors a 95% interval reaches to each side. */
export function criticalValue(freedom: number): number {
  return criticalValues.getOrInsertComputed(freedom, () => {
    let [low, high] = [0, Math.PI / 2];
    while (high - low > 1e-14) {
      const middle = (low + high) / 2;
      if (coverage(middle, freedom) < 0.95) low = middle;
      else high = middle;
    }
    return Math.sqrt(freedom) * Math.tan(low);
  });
}

export function estimate(values: number[]): Estimate | undefined {
  const count = values.length;
  if (count === 0) return undefined;
  // Measured from the first, so that equal values have exactly their own mean and no spread.
  const mean = values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / count;
  if (count === 1) return { mean };
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1);
  return { mean, ci95: criticalValue(count - 1) * Math.sqrt(variance / count) };
}
