/**
 * Puts a submission's results in the terms of the student's own copy of the lab, where the
 * lecturer's folders and private files do not exist.
 *
 * @module
 */
import { languageOfFile } from "../../protocol/languages.ts";
import { absolutePath, isFile } from "../../support/files.ts";
import { basename, dirname, relative } from "../../support/path.ts";
import { isWithin, realLocation } from "../../support/scope.ts";
import { quoteSource, type Setting, sourcesOf, splitWords } from "../../support/words.ts";
import type { Submission } from "../course/submission.ts";
import { type Setup, spell, without } from "../runs/setup.ts";
import { nodesIn } from "./diagram.ts";
import { setupFor } from "./marking.ts";
import type { Mark, Marksheet, Renaming, StudentCopy } from "./marks.ts";
import type { Test, TestPlan } from "./test_plan.ts";

const spelt = (...settings: Setting[]): string => spell({ settings, operands: [] });

/** From the first of `folders` that holds it. */
function inside(folders: string[], path: string): string | undefined {
  const place = absolutePath(path);
  const folder = folders.map(absolutePath).find((folder) => isWithin(folder, place));
  return folder && (relative(folder, place).replaceAll("\\", "/") || ".");
}

function wordsOf(protocol: string): string[] {
  return isFile(protocol) ? [protocol] : splitWords(protocol);
}

/** None for a folder that the student lacks. `own` is where their protocol was. */
function localSetting(setting: Setting, lab: string, own: string): Setting[] {
  const { name, value = "" } = setting;
  if (name === "include") {
    const folder = inside([lab], value);
    return folder ? [{ name, value: folder }] : [];
  }
  if (!["protocol", "extension", "application"].includes(name)) return [setting];
  const words = wordsOf(value).map((word) =>
    languageOfFile(word) && !word.startsWith("-")
      ? (inside([own, lab], word) ?? basename(word)).replace(/^-/, "./-")
      : word
  );
  return [{ name, value: words.map(quoteSource).join(" ") }];
}

function commandsFor(
  test: Test,
  submission: Submission,
  { lab, path }: TestPlan,
  own: string,
  firstSeed: number,
): StudentCopy["tests"][number] {
  const setup = setupFor(test, submission), topology = inside([lab.folder], setup.operands[0]);
  if (topology === undefined || test.hidden) return { repeats: [] };
  const localised = (setting: Setting): Setting[] => localSetting(setting, lab.folder, own);
  const local: Setup = { settings: setup.settings.flatMap(localised), operands: [topology] };
  const rubric = test.givenRubric && inside([lab.folder], test.givenRubric);
  const checking = (module: string): string =>
    `check ${spelt({ name: "invariants", value: `${module}#${test.name}` })} --no-stalls --seeds 1`;
  const seed = { name: "seed", value: String(firstSeed) };
  const seeds = { name: "seeds", value: String(test.seeds) };
  const protocol = local.settings.filter(({ name }) => name === "protocol");
  const { settings } = without(local, "sanitize");
  const renamings: Renaming[] = [
    // Without the invariant, the run can still be watched up to the breach.
    [checking(path), rubric ? checking(rubric) : "-W -T"],
    ...setup.settings.map((setting): Renaming => [spelt(setting), spelt(...localised(setting))]),
    [spell({ ...setup, settings: [] }), spell({ ...local, settings: [] })],
  ];
  return {
    renamings: renamings.filter(([from, to]) => from !== to),
    repeats: [
      ...Object.keys(test.figures).length > 0
        ? [`denet compare ${spell({ ...local, settings: [seeds, seed, ...settings] })}`]
        : [],
      ...test.isScored && rubric
        ? [`denet mark ${spell({ settings: [seed, ...protocol], operands: [rubric] })}`]
        : [],
    ],
  };
}

export function studentCopyOf(
  plan: TestPlan,
  submission: Submission,
  { marks }: Marksheet,
  firstSeed: number,
): StudentCopy {
  const { protocol = "", home, label } = submission;
  const [main] = isFile(protocol) ? [protocol] : sourcesOf(protocol);
  const own = main === undefined ? home ?? plan.lab.folder : dirname(main);
  const forms = (folder: string): string[] =>
    [
      folder,
      absolutePath(folder),
      realLocation(folder),
      relative(absolutePath("."), absolutePath(folder)),
    ]
      .filter((form) => !/^[./\\]*$/.test(form));
  const drawn = marks.flatMap(({ verdict }) => nodesIn(verdict?.evidence?.timeline ?? []));
  return {
    paths: [
      ...[...new Set([own, home ?? own, plan.lab.folder, "."].flatMap(forms))].flatMap((folder) =>
        ["/", "\\"].map((slash): Renaming => [folder + slash, ""])
      ),
      ...home && label ? [[`${home} `, `${label} `] as Renaming] : [],
    ],
    tests: plan.tests.map((test) => commandsFor(test, submission, plan, own, firstSeed)),
    lanes: plan.nodes.filter((node) => drawn.includes(node)),
  };
}

/** In one pass, and the longest first, so that nothing is renamed twice. */
function renamed(text: string, renamings: Renaming[], before: string, after = ""): string {
  if (renamings.length === 0) return text;
  const table = new Map(renamings);
  const forms = [...table.keys()].sort((a, b) => b.length - a.length).map(RegExp.escape);
  return text.replace(
    new RegExp(`${before}(?:${forms.join("|")})${after}`, "gu"),
    (found) => table.get(found)!,
  );
}

/** A command that needs a private topology is left empty. */
export function asStudentSees(sheet: Marksheet): Marksheet {
  const { copy } = sheet;
  if (!copy) return sheet;
  const prose = (text: string): string =>
    renamed(text, copy.paths, "(?<=file://|^|[^\\p{L}\\p{N}_./\\\\-])");
  const marks = sheet.marks.map((mark, at): Mark => {
    const { renamings } = copy.tests[at];
    return JSON.parse(JSON.stringify(mark), (key, value) => {
      if (typeof value !== "string") return value;
      if (key !== "replay" && key !== "debug") return prose(value);
      return renamings ? renamed(value, renamings, "(?<= )", "(?= |$)") : "";
    });
  });
  return { ...sheet, marks, problem: sheet.problem && prose(sheet.problem) };
}
