/** A number with fixed decimals as C prints it: an exact tie goes to the even digit. */
export function decimal(value: number, decimals: number): string {
  const scaled = value * 10 ** decimals;
  const isTie = Number.isInteger(value * 2 ** (decimals + 1)) && Math.abs(scaled % 1) === 0.5;
  return (isTie ? 2 * Math.round(scaled / 2) / 10 ** decimals : value).toFixed(decimals);
}
