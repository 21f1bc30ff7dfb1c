/** Some of a message's bytes, from `start` up to but not including `end`. */
export interface Range {
  start: number;
  end: number;
}

export function holds({ start, end }: Range, byte: number): boolean {
  return start <= byte && byte < end;
}

/** The parts of `whole` that none of `ranges` has, in order. */
export function gapsIn(whole: Range, ranges: Range[]): Range[] {
  const gaps: Range[] = [];
  let start = whole.start;
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    if (range.start > start) gaps.push({ start, end: Math.min(range.start, whole.end) });
    start = Math.max(start, range.end);
    if (start >= whole.end) return gaps;
  }
  return [...gaps, { start, end: whole.end }];
}

export function rangeWords({ start, end }: Range): string {
  return end - start === 1 ? `byte ${start}` : `bytes ${start} to ${end - 1}`;
}
