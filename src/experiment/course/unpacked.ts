/**
 * The folder that a download is unpacked into, with one inside it for each student. A lecturer may
 * mend a submission there, and that is never undone.
 *
 * @module
 */
import { digest } from "../../support/cache.ts";
import { InputError, reason } from "../../support/errors.ts";
import { exists } from "../../support/files.ts";
import { jsonFile } from "../../support/folders.ts";
import { dirname, join } from "../../support/path.ts";
import { folderEntries } from "./archives.ts";
import { type Contents, filesOf, Held } from "./contents.ts";

const RECORD = ".denet-unpacked.json";
const FORMAT = 1;

async function digestOf(files: Contents): Promise<string> {
  const lines = [...files].map(async ([path, bytes]) => `${path} ${await digest(bytes)}`);
  return await digest((await Promise.all(lines)).sort().join("\n"));
}

export class UnpackedFolder {
  /** The digest of what was last put in each student's folder. */
  readonly #written: Map<string, string>;

  constructor(readonly path: string) {
    let record: { format?: number; students?: Record<string, string> } | undefined;
    try {
      Deno.mkdirSync(path, { recursive: true });
      if (exists(join(path, RECORD))) {
        record = JSON.parse(Deno.readTextFileSync(join(path, RECORD)));
      } else if ([...Deno.readDirSync(path)].length === 0) record = { format: FORMAT };
    } catch (error) {
      throw new InputError(`cannot unpack into ${path}: ${reason(error)}`);
    }
    if (record?.format !== FORMAT) {
      throw new InputError(`cannot unpack into ${path}, which this denet did not make; move it`);
    }
    this.#written = new Map(Object.entries(record.students ?? {}));
    this.#save();
  }

  /** Gives the files to mark, which are the lecturer's version if there is one. */
  async put(name: string, files: Contents, notes: string[]): Promise<Contents> {
    const home = join(this.path, name), fresh = await digestOf(files);
    const present = await this.#read(name), found = present && await digestOf(present);
    const written = this.#written.get(name);
    if (present && found !== fresh && found !== written) {
      if (fresh !== written) {
        throw new Held(`${home} was edited, and the submission has changed since; move it away`);
      }
      notes.push("edited since it was unpacked");
      return present;
    }
    if (found !== fresh) this.#write(home, files);
    if (written !== fresh) {
      this.#written.set(name, fresh);
      this.#save();
    }
    return files;
  }

  /** Removes the unedited folders of students who are not among `names`. */
  async keepOnly(names: string[]): Promise<void> {
    for (const { name } of [...Deno.readDirSync(this.path)]) {
      if (names.includes(name) || !this.#written.has(name)) continue;
      const present = await this.#read(name).catch(() => {});
      if (!present || await digestOf(present) !== this.#written.get(name)) continue;
      Deno.removeSync(join(this.path, name), { recursive: true });
    }
  }

  async #read(name: string): Promise<Contents | undefined> {
    const home = join(this.path, name);
    return exists(home) ? await filesOf(folderEntries(home), false) : undefined;
  }

  /** Whole or not at all, so that an interruption is not taken for an edit. */
  #write(home: string, files: Contents): void {
    const draft = Deno.makeTempDirSync({ dir: this.path, prefix: ".draft-" });
    try {
      for (const [path, bytes] of files) {
        Deno.mkdirSync(dirname(join(draft, path)), { recursive: true });
        Deno.writeFileSync(join(draft, path), bytes);
      }
      if (exists(home)) Deno.removeSync(home, { recursive: true });
      Deno.renameSync(draft, home);
    } catch (error) {
      Deno.removeSync(draft, { recursive: true });
      throw new Held(`cannot unpack it: ${reason(error)}`);
    }
  }

  #save(): void {
    const path = join(this.path, RECORD), draft = `${path}.${Deno.pid}`;
    const students = Object.fromEntries(this.#written);
    try {
      Deno.writeTextFileSync(draft, jsonFile({ format: FORMAT, students }));
      Deno.renameSync(draft, path);
    } catch (error) {
      throw new InputError(`cannot unpack into ${this.path}: ${reason(error)}`);
    }
  }
}
