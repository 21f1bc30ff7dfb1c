/**
 * Turns a learning system's download into one submission for each student.
 *
 * @module
 */
import { InputError, reason } from "../../support/errors.ts";
import { absolutePath, isFile } from "../../support/files.ts";
import { basename, dirname, join } from "../../support/path.ts";
import { readBytes } from "../../support/text.ts";
import { quoteSource } from "../../support/words.ts";
import { ARCHIVE, archiveEntries, type Entry, folderEntries, TooLarge } from "./archives.ts";
import { choose, hasLabName, inventoryOf, type Lab, suppliedBy } from "./choice.ts";
import { contentsOf, portable } from "./contents.ts";
import { heldBy, type Submission } from "./submission.ts";
import { type Parcel, parcelsOf } from "./systems.ts";
import { UnpackedFolder } from "./unpacked.ts";

const LARGEST_TARBALL = 2 ** 30;
const LONGEST_LABEL = 60;

export interface DownloadOptions {
  lab: Lab;
  /** Whether it is one student's upload, and not a class. */
  isSingle?: boolean;
  onWarning(text: string): void;
}

/** Beside the download: `work-unpacked` for `work.zip` or `work`. */
export function unpackedPathOf(download: string): string {
  const path = /^\.*$/.test(basename(download)) ? absolutePath(download) : download;
  return join(dirname(path), `${basename(path).replace(ARCHIVE, "")}-unpacked`);
}

async function entriesOf(path: string): Promise<Entry[]> {
  try {
    if (!isFile(path) && !ARCHIVE.test(path)) return folderEntries(path);
    return await archiveEntries(readBytes(path), LARGEST_TARBALL);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof TooLarge ? "it holds over 1 GB; unpack it first" : reason(error);
    throw new InputError(`cannot read ${path} as a folder, a zip or a tarball: ${cause}`);
  }
}

async function parcelsIn(path: string, options: DownloadOptions): Promise<Parcel[]> {
  const entries = await entriesOf(path);
  if (options.isSingle) {
    return [{ student: { id: "submission" }, label: "submission", entries, notes: [] }];
  }
  const { parcels, strays } = await parcelsOf(entries, (name) => hasLabName(options.lab, name));
  if (parcels.length === 0) {
    throw new InputError(`${path} has no submissions; ${inventoryOf(strays)}`);
  }
  for (const stray of strays) options.onWarning(`${stray} in ${path} is no student's`);
  return parcels;
}

async function submissionOf(
  parcel: Parcel,
  name: string,
  folder: UnpackedFolder,
  lab: Lab,
): Promise<Submission> {
  const { student, notes } = parcel, home = join(folder.path, name);
  const known = { name, label: name, student, notes, home };
  try {
    const files = await folder.put(name, await contentsOf(parcel), notes);
    const { sources, notes: reasons } = await choose(files, lab);
    notes.push(...reasons);
    if (sources.length === 0) {
      return { ...known, problem: `${name} has no protocol; ${inventoryOf([...files.keys()])}` };
    }
    const paths = sources.map((source) => join(home, source).replace(/^-/, "./-"));
    const words = [...paths, ...suppliedBy(lab, sources)];
    const protocol = words.length === 1 ? words[0] : words.map(quoteSource).join(" ");
    return { ...known, protocol, files: sources };
  } catch (error) {
    return { ...known, ...heldBy(error) };
  }
}

/** A student who is in several downloads is taken from the last. */
export async function readDownloads(
  paths: string[],
  options: DownloadOptions,
): Promise<Submission[]> {
  const parcels = new Map<string, Parcel>();
  for (const path of paths) {
    for (const parcel of await parcelsIn(path, options)) {
      const key = `${parcel.student.system} ${parcel.student.id}`;
      if (parcels.has(key)) parcel.notes.push(`from ${basename(path)}, in place of an earlier one`);
      parcels.set(key, parcel);
    }
  }
  const folder = new UnpackedFolder(unpackedPathOf(paths[0]));
  const taken = new Set<string>(), submissions: Submission[] = [];
  for (const parcel of parcels.values()) {
    // A label ends in what tells students apart.
    const label = portable([...parcel.label].slice(-LONGEST_LABEL).join("")).replace(/^\.|^$/, "_");
    let name = label;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${label}~${count}`;
    taken.add(name.toLowerCase());
    submissions.push(await submissionOf(parcel, name, folder, options.lab));
  }
  await folder.keepOnly(submissions.map(({ name }) => name));
  return submissions;
}
