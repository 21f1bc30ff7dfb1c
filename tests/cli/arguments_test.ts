import assert from "node:assert/strict";
import { Arguments, parseArguments } from "../../src/cli/settings/arguments.ts";
import { axesOf } from "../../src/cli/settings/axes.ts";
import { ALL_OPTIONS } from "../../src/cli/settings/options.ts";
import { planOf } from "../../src/cli/settings/plan.ts";
import { horizonOf, isOn } from "../../src/cli/settings/values.ts";

const parse = (line: string) => parseArguments(line.split(" "), ALL_OPTIONS);

Deno.test("flags bundle and toggle, values attach, and options may follow the file", () => {
  const given = parse("-WTqs -e4h NET a -s -DN=3 -D M --seed=7 b -- -z");
  assert.deepEqual(given.operands, ["NET", "a", "b", "-z"]);
  assert.deepEqual(["headless", "fast", "statistics", "zeros"].map((flag) => isOn(given, flag)), [
    true,
    true,
    false,
    false,
  ]);
  assert.deepEqual(given.values("define"), ["N=3", "M"]);
  assert.deepEqual([horizonOf(given), given.value("seed")], [{ time: 4 * 3600e6 }, "7"]);
  assert.deepEqual(parse("-r 5 -s x").operands, ["-s", "x"]);
  assert.ok(isOn(parse("-W -X NET"), "headless") && isOn(parse("-q -G NET"), "quiet"));
});

Deno.test("periods take cnet's units", () => {
  const cases = { "250usec": 250, "40ms": 4e4, "90secs": 9e7, "5millis": 5e3, "1.5s": 1.5e6 };
  for (const [text, time] of Object.entries(cases)) {
    assert.deepEqual(horizonOf(parse(`-e ${text} NET`)), { time });
  }
  assert.deepEqual(horizonOf(parseArguments(["-e", "2 hours"], ALL_OPTIONS)), { time: 7.2e9 });
  assert.deepEqual(horizonOf(parse("-e 100events NET")), { events: 100 });
});

Deno.test("the old meanings of -e, -E, -M and -f are recognised", () => {
  const meaning = (line: string) => {
    const given = parse(line);
    return [horizonOf(given), isOn(given, "report-corruption"), given.operands];
  };
  assert.deepEqual(meaning("-e NET"), [{}, true, ["NET"]]);
  assert.deepEqual(meaning("-eT NET"), [{}, true, ["NET"]]);
  assert.deepEqual(meaning("-E NET"), [{}, true, ["NET"]]);
  assert.deepEqual(meaning("-E 500 -s NET"), [{ events: 500 }, false, ["NET"]]);
  assert.deepEqual(meaning("-E 500 -r 3"), [{ events: 500 }, false, []]);
  assert.deepEqual(meaning("-E 500"), [{}, true, ["500"]]);
  assert.deepEqual(meaning("-M 5 NET"), [{ time: 3e8 }, false, ["NET"]]);
  assert.deepEqual(planOf(parse("-f 10 NET")).run.period, { time: 1e7 });
});

Deno.test("mistakes say what is wrong", () => {
  const cases = {
    "-Y NET": "illegal option -Y",
    "--statistcs NET": 'did you mean "--statistics"?',
    "NET -S": "-S needs a value",
    "-S x NET": '--seed needs a whole number at least 0, not "x"',
    "-e 10 NET": "unrecognized period '10' for -e; it needs a unit, as in 10s",
    "-e 1,5s NET": "write fractions with a point",
    "-e 0s NET": "must be more than zero",
    "--workers many NET": "--workers must be one of per-node, per-scope",
    "--json=yes NET": "--json takes no value",
    "–W NET": "typographic dash",
  };
  for (const [line, message] of Object.entries(cases)) {
    assert.throws(
      () => planOf(parse(line)),
      (error: Error) => error.message.includes(message),
      line,
    );
  }
});

Deno.test("the command-line page describes every option that --help lists", () => {
  const page = Deno.readTextFileSync(
    new URL("../../docs/reference/command-line.md", import.meta.url),
  );
  const missing = ALL_OPTIONS.filter(({ name, help }) =>
    help && !new RegExp(`--${name}\\b`).test(page)
  );
  assert.deepEqual(missing.map(({ name }) => name), []);
});

Deno.test("a unit may be a word of its own", () => {
  const given = parse("NET -f 500 ms -e 2 minutes -u 3 m");
  assert.deepEqual([planOf(given).run.period, horizonOf(given)], [{ time: 5e5 }, { time: 12e7 }]);
  assert.deepEqual(given.operands, ["NET", "m"]);
});

Deno.test("--vary splits a list whose commas PowerShell has turned into blanks", () => {
  const cases = {
    "WINDOW=4 1..2": ["4", "1", "2"],
    "MODE=FAST SLOW": ["FAST", "SLOW"],
    "bandwidth=1Mbps 2Mbps": ["1Mbps", "2Mbps"],
    "profile=standard 3.4": ["standard", "3.4"],
    "bandwidth=56 Kbps": ["56 Kbps"],
    "SUM=1 + 2": ["1 + 2"],
    "PAIR=1 2,3 4": ["1 2", "3 4"],
    "rebootargs=fast quiet": ["fast quiet"],
  };
  for (const [value, expected] of Object.entries(cases)) {
    assert.deepEqual(axesOf(new Arguments([{ name: "vary", value }], []))[0].values, expected);
  }
});
