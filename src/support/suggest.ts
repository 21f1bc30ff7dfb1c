import { isAbsolute, join } from "./path.ts";

/** The ending `; did you mean "x"?` for the candidate nearest to a misspelt word, or "". */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let allowed = Math.min(3, Math.floor((wanted.length + 1) / 3));
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - wanted.length) > allowed) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance > allowed) continue;
    best = candidate;
    allowed = distance - 1;
  }
  return best === undefined ? "" : `; did you mean "${best}"?`;
}

/** What editors and browsers add to a name, and file managers then hide. */
const ADDED_SUFFIX = /^(\.(txt|text|rtf|docx?|odt|pages|pdf|html?))+$/;

function differBySuffix(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return long.startsWith(short) && ADDED_SUFFIX.test(long.slice(short.length));
}

function namesIn(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
  } catch {
    return [];
  }
}

/** `name` as it is spelt in `folder`, apart from letter case and a suffix gained or lost. */
function spellingIn(folder: string, name: string): string | undefined {
  let found = "";
  for (const part of name.split(/(?<=[\\/])/)) {
    const [, wanted, separator] = /^(.*?)([\\/]?)$/s.exec(part)!;
    const names = namesIn(isAbsolute(found) ? found : join(folder, found));
    const lower = wanted.toLowerCase();
    const alike = names.includes(wanted)
      ? wanted
      : names.find((one) => one.toLowerCase() === lower) ??
        names.find((one) => differBySuffix(one.toLowerCase(), lower));
    if (!separator && !alike) return undefined;
    found += (alike ?? wanted) + separator;
  }
  return found;
}

/** Like {@link didYouMean}, for the name of a file that is in none of `folders`. */
export function didYouMeanFile(name: string, folders: readonly string[] = ["."]): string {
  const found = folders.map((folder) => spellingIn(folder, name)).find((one) =>
    one && one !== name
  );
  if (!found) return "";
  const cause = found.toLowerCase() === name.toLowerCase() ? " Letter case matters" : "";
  return `; did you mean "${found}"?${cause}`;
}

const LONGEST_WORD = 100;

/** How many insertions, deletions, changes and swaps of neighbours turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  if (a.length > LONGEST_WORD) return Infinity;
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, change);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}
