/**
 * The row of open panels under the map.
 *
 * @module
 */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { LinkEnd } from "../../wire.ts";
import { useInterest } from "../connection.ts";
import { membersOf } from "../map/geometry.ts";
import { endsOfLink, keyOf, type Subject } from "../subject.ts";
import { Card, type PanelProps } from "./card.tsx";
import { LinkPanel } from "./link_panel.tsx";
import { NodePanel } from "./node_panel.tsx";
import { LinkSliders, NodeSliders } from "./sliders.tsx";

function NetworkPanel({ live, onClose }: PanelProps): JSX.Element {
  const { hosts, links } = live.everywhere ?? {};
  return (
    <Card icon="logo" title="Whole network" onClose={onClose}>
      <div class="card-body">
        <p class="note">Click a node or a link on the map to open its own panel.</p>
        <div class="columns">
          {hosts?.messagerate && (
            <div>
              <h3>Every host</h3>
              <NodeSliders settings={hosts} />
            </div>
          )}
          {links?.bandwidth && (
            <div>
              <h3>Every link</h3>
              <LinkSliders settings={links} />
            </div>
          )}
        </div>
      </div>
    </Card>
  );
}

interface DockProps extends Omit<PanelProps, "onClose"> {
  open: Subject[];
  /** The node whose variables should be shown. */
  suspect?: number;
  onClose(subject: Subject): void;
}

export function Dock({ open, suspect, onClose, ...props }: DockProps): JSX.Element {
  const { scene } = props;
  const members = useMemo(() => membersOf(scene), [scene]);
  const subjects: Subject[] = open.length > 0 ? open : [{ kind: "network" }];
  const endsOf = (subject: Subject): LinkEnd[] => {
    if (subject.kind === "link") return endsOfLink(scene, subject);
    return subject.kind === "segment" ? members[subject.segment] : [];
  };
  const nodes = subjects.flatMap((subject) => subject.kind === "node" ? subject.node : []);
  const links = new Map(
    subjects.flatMap(endsOf).map((end) => [keyOf({ kind: "link", ...end }), end]),
  );
  const everywhere = subjects.some(({ kind }) => kind === "network");
  useInterest({ nodes, links: [...links.values()], everywhere });

  const panelOf = (subject: Subject): JSX.Element | false => {
    const key = keyOf(subject);
    const panel = { ...props, onClose: open.length > 0 ? () => onClose(subject) : undefined };
    if (subject.kind === "network") return <NetworkPanel key={key} {...panel} />;
    if (subject.kind === "node") {
      return (
        <NodePanel key={key} {...panel} node={subject.node} isSuspect={subject.node === suspect} />
      );
    }
    const ends = endsOf(subject);
    const names = ends.map(({ node }) => scene.nodes[node].name);
    const title = subject.kind === "segment"
      ? scene.segments[subject.segment].name
      : ends.length === 2
      ? names.join(" – ")
      : `${names[0]}, link ${subject.link}`;
    return ends.length > 0 && (
      <LinkPanel
        key={key}
        {...panel}
        title={title}
        ends={ends}
        isSegment={subject.kind === "segment"}
      />
    );
  };
  return <div class="dock">{subjects.map(panelOf)}</div>;
}
