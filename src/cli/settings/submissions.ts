/**
 * The submissions that `--protocols` and `--protocol` name, one for each student.
 *
 * @module
 */
import { readdirSync } from "node:fs";
import { ARCHIVE, NOT_UTF8 } from "../../experiment/course/archives.ts";
import { chooseMain, inventoryOf, type Lab } from "../../experiment/course/choice.ts";
import { type DownloadOptions, readDownloads } from "../../experiment/course/download.ts";
import { heldBy, type Submission } from "../../experiment/course/submission.ts";
import { labelsOf } from "../../experiment/mark/page_names.ts";
import { languageOfSource } from "../../protocol/languages.ts";
import { InputError } from "../../support/errors.ts";
import { exists, isFile, statusOf } from "../../support/files.ts";
import { basename, dirname, join } from "../../support/path.ts";
import { readBytes } from "../../support/text.ts";
import { sourcesOf } from "../../support/words.ts";
import type { Arguments } from "./arguments.ts";
import { emptyFoldersOf, matchesOf, WILDCARD, wildWordOf } from "./patterns.ts";

export interface Sources {
  /** Archives, and folders that hold a class. */
  downloads: string[];
  patterns: string[];
  protocols: string[];
}

export function sourcesIn(given: Arguments): Sources {
  const isDownload = (value: string): boolean =>
    statusOf(value)?.isDirectory ||
    (ARCHIVE.test(value) && (exists(value) || !WILDCARD.test(value)));
  const values = [...new Set(given.values("protocols"))];
  return {
    downloads: values.filter(isDownload),
    patterns: values.filter((value) => !isDownload(value)),
    protocols: [...new Set(given.values("protocol"))],
  };
}

/** One of the matches in a student's folder, given with the file that each matched. */
function chosenAmong(home: string, matches: Map<string, string>, lab: Lab): Submission {
  const protocols = new Map([...matches].map(([protocol, file]) => [basename(file), protocol]));
  const sources = [...protocols.keys()].filter((name) =>
    languageOfSource(name) && isFile(join(home, name))
  );
  if (matches.size === 1 || sources.length === 0) {
    const [protocol] = matches.keys();
    return { name: protocol, protocol, home };
  }
  try {
    const files = new Map(sources.map((name) => [name, readBytes(join(home, name))]));
    const { sources: [main], notes } = chooseMain(files, lab, sources);
    const protocol = protocols.get(main)!;
    return { name: protocol, protocol, home, files: [main], notes };
  } catch (error) {
    return { name: home, home, ...heldBy(error) };
  }
}

function matching(patterns: string[], { lab, isSingle }: DownloadOptions): Submission[] {
  const loose: Submission[] = [], homes = new Map<string, Map<string, string>>();
  for (const pattern of patterns) {
    const word = wildWordOf(pattern), protocols = matchesOf(pattern, true);
    const at = sourcesOf(pattern).indexOf(word);
    for (const protocol of protocols) {
      const file = exists(protocol) ? protocol : sourcesOf(protocol)[at] ?? protocol;
      if (!isSingle && !WILDCARD.test(dirname(word))) loose.push({ name: protocol, protocol });
      else homes.getOrInsert(dirname(file), new Map()).set(protocol, file);
    }
  }
  const lacking = emptyFoldersOf(patterns).map(({ folder: home, lack }): Submission => {
    if (!exists(home)) return { name: home, home, problem: NOT_UTF8, isHeld: true };
    const names = readdirSync(home).filter((name) => !name.startsWith(".")).sort();
    return { name: home, home, problem: `${lack}; ${inventoryOf(names)}` };
  });
  return [...loose, ...[...homes].map(([home, own]) => chosenAmong(home, own, lab)), ...lacking];
}

/** The same file of another student's, by which a lone one is known to be in a class's folder. */
function peerOf(path: string): string | undefined {
  const stem = (name: string): string => name.replace(/\.[^.]*$/, "");
  const home = dirname(path), parent = dirname(home);
  if (/^\.*$/.test(basename(home))) return undefined;
  const namesIn = (folder: string): string[] => {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  };
  const other = namesIn(parent).find((name) =>
    name !== basename(home) && namesIn(join(parent, name)).map(stem).includes(stem(basename(path)))
  );
  return other && join(parent, other, basename(path));
}

/** A label depends only on its own group, so that a late student changes nobody else's. */
function labelled(group: Submission[]): Submission[] {
  const [first] = group;
  if (group.length !== 1) {
    const labels = labelsOf(group.map(({ name }) => name));
    return group.map((one, at) => ({ ...one, label: labels[at] }));
  }
  const file = exists(first.name) ? first.name : sourcesOf(first.name)[0] ?? first.name;
  const home = first.home ?? (peerOf(file) && dirname(file));
  return [{ ...first, label: home ? basename(home) : labelsOf([first.name])[0] }];
}

/** In order of name. Downloads are unpacked on the way. */
export async function findSubmissions(
  { downloads, patterns, protocols }: Sources,
  options: DownloadOptions,
): Promise<Submission[]> {
  const matched = matching(patterns, options);
  const named = protocols.filter((protocol) => !matched.some(({ name }) => name === protocol))
    .map((protocol) => ({ name: protocol, protocol }));
  const all = [
    ...new Map([...labelled(matched), ...labelled(named)].map((one) => [one.name, one])).values(),
  ];
  const areDistinct = new Set(all.map(({ label }) => label)).size === all.length;
  const submissions = [
    ...areDistinct ? all : labelled(all),
    ...downloads.length > 0 ? await readDownloads(downloads, options) : [],
  ];
  if (submissions.length === 0 && patterns.length > 0) {
    const problem = `--protocols "${patterns[0]}" matches no file`;
    if (!options.isSingle) throw new InputError(problem);
    return [{ name: "submission", problem: `there is no ${basename(wildWordOf(patterns[0]))}` }];
  }
  return submissions.sort((a, b) => a.name < b.name ? -1 : 1);
}
