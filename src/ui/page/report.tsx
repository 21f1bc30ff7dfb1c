/**
 * The page that `--report` writes.
 *
 * @module
 */
import { type JSX, render } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Headers } from "../journey/headers.ts";
import { journeyOf } from "../journey/journey.ts";
import { selectSequence } from "../queries.ts";
import type { Followed, Journey, Report, SequenceQuery } from "../wire.ts";
import { RunAccount } from "./account/account.tsx";
import { diagnosed, originOf } from "./figures/origin.ts";
import { counted, duration, seconds } from "./format.ts";
import { Icon } from "./icons.tsx";
import { JourneyCaption } from "./journey/caption.tsx";
import { ProblemView } from "./problem.tsx";
import { Sequence, type SequenceData } from "./sequence/sequence.tsx";
import { Figures } from "./statistics.tsx";
import { restoreTheme, toggleTheme } from "./theme.ts";
import { IconButton } from "./widgets.tsx";

const report: Report = JSON.parse(document.getElementById("data")!.textContent!);
const { diagnosis } = report.account;
const plain = originOf(report.title, report.scene, report.problem);
const origin = diagnosis && !plain.warning
  ? diagnosed(plain, diagnosis, report.statistics.time)
  : plain;

function lookUp(query: SequenceQuery, order: number | undefined): SequenceData {
  const frame = report.entries.find((entry) => entry.order === order);
  return {
    sequence: selectSequence(report.entries, query),
    frame: frame?.kind === "frame" ? { frame, ...report.contents[frame.order] } : undefined,
  };
}

const headers = new Headers(report.scene.profile, ({ order }) => report.contents[order]);

function follow(followed: Followed): Journey {
  const { entries, scene, statistics } = report;
  const cargo = headers.cargoOf(entries, "a report cannot replay its run");
  const names = scene.nodes.map(({ name }) => name);
  return journeyOf(followed, { entries, names, now: statistics.time, cargo });
}

function ReportPage(): JSX.Element {
  const { title, scene, statistics, problem, complete, entries } = report;
  const [followed, setFollowed] = useState<Followed>();
  const journey = useMemo(() => followed && follow(followed), [followed]);
  return (
    <div class="app report">
      <header class="toolbar">
        <span class="brand">
          <Icon name="logo" />denet
        </span>
        <h1>{title}</h1>
        <span class="note">
          {counted(scene.nodes.length, "node")} for {duration(statistics.time)}, seed{" "}
          {scene.seed}, profile {scene.profile}
        </span>
        <span class="spacer" />
        <IconButton icon="theme" label="Light or dark" onClick={toggleTheme} />
      </header>
      <main class="workspace">
        <div class="scroller" tabIndex={0}>
          <RunAccount account={report.account} />
          {problem && <ProblemView problem={problem} />}
          <Figures scene={scene} origin={origin} total={statistics} figures={report} />
        </div>
        <div class="splitter" />
        <aside class="side">
          <header>
            <h2>Sequence diagram</h2>
            {!complete && entries.length > 0 && (
              <span class="note">from {seconds(entries[0].time)} s to the end</span>
            )}
          </header>
          <Sequence
            scene={scene}
            origin={origin}
            now={statistics.time}
            culprit={problem?.node}
            journey={journey}
            useData={lookUp}
            onFollow={setFollowed}
          />
          {journey && <JourneyCaption journey={journey} onClose={() => setFollowed(undefined)} />}
        </aside>
      </main>
    </div>
  );
}

document.title = `${report.title} – denet report`;
restoreTheme();
render(<ReportPage />, document.body.appendChild(document.createElement("div")));
