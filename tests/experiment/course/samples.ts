// Downloads and gradebooks in the shapes that learning systems give them.
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "npm:@zip.js/zip.js@2.25.1";
import { packTar } from "npm:modern-tar@0.8.7";

export const bytesOf = (content: string | Uint8Array) =>
  typeof content === "string" ? new TextEncoder().encode(content) : content;

/** A file is its content, or that and its options. */
export async function zip(files: Record<string, string | Uint8Array | [string, object]>) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [name, file] of Object.entries(files)) {
    const [content, options] = Array.isArray(file) ? file : [file];
    await writer.add(name, new Uint8ArrayReader(bytesOf(content)), options);
  }
  return await writer.close();
}

/** A file is its content, or the rest of its header. */
export async function tarball(files: Record<string, string | object>) {
  const tar = await packTar(
    Object.entries(files).map(([name, file]) =>
      typeof file === "string"
        ? { header: { name, size: bytesOf(file).length }, body: file }
        : { header: { name, size: 0, ...file } }
    ),
  );
  return await new Response(new Blob([tar]).stream().pipeThrough(new CompressionStream("gzip")))
    .bytes();
}

export const moodle = (name: string, id: number) => `${name}_${id}_assignsubmission_file`;

export const WORKSHEET = "\ufeff" + [
  'Identifier,"Full name","Email address",Status,Grade,"Maximum grade","Last modified (grade)"',
  '"Participant 11","Ann O\'Neil",a@example.org,Submitted,,50.00,-',
  '"Participant 12","José Ruiz",j@example.org,"Submitted, late",,50.00,-',
  '"Participant 13","Ann O\'Neil",o@example.org,"No submission",7.00,50.00,-',
  "",
].join("\r\n");

export const CANVAS = [
  "Student,ID,SIS Login ID,Section,Lab 1 (71),Lab 2 (72),Current Score",
  ",,,,Manual Posting,,",
  "    Points Possible,,,,20.00,5.00,(read only)",
  '"Lee, Ann",11,ann,A,,3.00,60',
  '"Ruiz, José",12,jose,A,EX,,',
  "",
].join("\n");

export const BLACKBOARD = [
  '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Lab 1 [Total Pts: 30 Score] |901"',
  '"Lee"\t"Ann"\t"a_lee"\t"0012"\t"Needs Marking"',
  '"Ruiz"\t"José"\t"jruiz"\t"0013"\t""',
  "",
].join("\r\n");
