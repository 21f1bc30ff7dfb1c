import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Journey, Scene } from "../../wire.ts";
import { control } from "../connection.ts";
import { count, counted } from "../format.ts";
import { NodeFinder } from "../node_finder.tsx";
import type { Playback } from "../playback.ts";
import { useSelection } from "../selection.ts";
import { keyOf, type Subject } from "../subject.ts";
import { useTheme } from "../theme.ts";
import { IconButton, useShortcuts } from "../widgets.tsx";
import { type Point, Space, useAnimation } from "./canvas.ts";
import { Geometry } from "./geometry.ts";
import { drawGround, imageBox } from "./ground.ts";
import { drawJourney } from "./journey.ts";
import { drawLinks, drawNodes, placeTitles } from "./network.ts";
import { drawRanges, drawTraffic } from "./traffic.ts";

const MOST_HOPS_SPOKEN = 30;
const ZOOM_STEP = 1.4;
/** What lies over the map, and would hide a label. */
const COVERS = ".map-find, .map-tools";
/** A press that moves fewer pixels than this is a click. */
const DRAG_THRESHOLD = 4;

interface MapProps {
  scene: Scene;
  playback: Playback;
  open: Subject[];
  /** The nodes at which the run has stopped. */
  pointedAt: number[];
  journey?: Journey;
  onToggle(subject: Subject): void;
  onOpen(subject: Subject): void;
}

interface Press {
  last: Point;
  dragging: boolean;
  /** The mobile that is being carried. */
  mobile?: number;
}

function useBackdrop(scene: Scene): HTMLImageElement | undefined {
  const [image, setImage] = useState<HTMLImageElement>();
  useEffect(() => {
    setImage(undefined);
    if (!scene.backdrop) return;
    const loading = new Image();
    loading.onload = () => setImage(loading);
    loading.src = `backdrop?${Date.now()}`;
  }, [scene]);
  return image;
}

export function NetworkMap(
  { scene, playback, open, pointedAt, journey, onToggle, onOpen }: MapProps,
): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const press = useRef<Press | undefined>(undefined);
  const [geometry] = useSelection(scene, () => new Geometry(scene), (old) => old.turnedTo(scene));
  const theme = useTheme();
  const image = useBackdrop(scene);
  const [pointer, setPointer] = useState<Point>();
  const [signals, setSignals] = useState(true);
  const spotsNow = (): Point[] => geometry.spotsOf(playback.places);
  const hovered = pointer && geometry.subjectAt(pointer, spotsNow());

  const repaint = useAnimation(canvas, playback, (pen, width, height) => {
    geometry.unit = theme.unit;
    if (geometry.fitted) {
      geometry.fit(
        width,
        height,
        image && scene.backdrop === "image" ? imageBox(scene, image) : undefined,
      );
    }
    const spots = spotsNow();
    const { mobile, dragging, last } = press.current ?? {};
    if (dragging && mobile !== undefined) spots[mobile] = last!;
    const lit = new Set([...open, ...hovered ? [hovered] : []].map(keyOf));
    for (const node of pointedAt) lit.add(keyOf({ kind: "node", node }));
    const space = new Space();
    for (const cover of canvas.current!.parentElement!.querySelectorAll<HTMLElement>(COVERS)) {
      const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = cover;
      const middle = { x: offsetLeft + offsetWidth / 2, y: offsetTop + offsetHeight / 2 };
      space.take(middle, offsetWidth, offsetHeight);
    }
    const picture = {
      pen,
      width,
      height,
      theme,
      geometry,
      playback,
      spots,
      space,
      lit,
      signals,
      image,
    };
    drawGround(picture);
    if (signals) drawRanges(picture);
    if (scene.map.drawLinks) drawLinks(picture);
    // Titles get their places before the frames' labels, but are drawn over the frames.
    const drawTitles = scene.map.drawNodes ? placeTitles(picture) : undefined;
    drawTraffic(picture);
    if (scene.map.drawNodes) drawNodes(picture);
    drawTitles?.();
    if (!journey) return;
    drawJourney({ ...picture, space: new Space() }, journey);
    drawTitles?.(journey.nodes);
  });

  const centre = (): Point => ({
    x: canvas.current!.clientWidth / 2,
    y: canvas.current!.clientHeight / 2,
  });
  const zoom = (factor: number, about = centre()): void => {
    geometry.zoom(factor, about);
    repaint();
  };
  const fit = (): void => {
    geometry.fitted = true;
    repaint();
  };
  const find = (node: number): void => {
    const [spot, middle] = [geometry.toScreen(playback.places[node]), centre()];
    if (!geometry.fitted) geometry.pan(middle.x - spot.x, middle.y - spot.y);
    onOpen({ kind: "node", node });
  };
  useShortcuts({
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    f: fit,
    w: () => setSignals(!signals),
    "/": () => canvas.current!.parentElement!.querySelector("input")!.focus(),
  });

  const pointOf = ({ offsetX: x, offsetY: y }: MouseEvent): Point => ({ x, y });
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    const subject = geometry.subjectAt(pointOf(event), spotsNow());
    const carries = subject?.kind === "node" && scene.nodes[subject.node].type === "mobile";
    press.current = {
      last: pointOf(event),
      dragging: false,
      mobile: carries ? subject.node : undefined,
    };
    canvas.current!.setPointerCapture(event.pointerId);
  };
  const onPointerMove = (event: PointerEvent): void => {
    const point = pointOf(event);
    const held = press.current;
    setPointer(point);
    if (!held) return;
    const [dx, dy] = [point.x - held.last.x, point.y - held.last.y];
    held.dragging ||= Math.hypot(dx, dy) >= DRAG_THRESHOLD;
    if (!held.dragging) return;
    if (held.mobile === undefined) geometry.pan(dx, dy);
    held.last = point;
  };
  const onPointerUp = (event: PointerEvent): void => {
    const held = press.current;
    press.current = undefined;
    if (held?.dragging === false) {
      const subject = geometry.subjectAt(pointOf(event), spotsNow());
      if (subject) onToggle(subject);
    } else if (held?.mobile !== undefined) {
      const { x, y } = geometry.toMap(pointOf(event));
      const within = (value: number, most: number): number =>
        Math.max(0, Math.min(most, Math.round(value)));
      const place = { x: within(x, scene.map.width), y: within(y, scene.map.height) };
      playback.places[held.mobile] = place;
      control({ action: "move", node: held.mobile, ...place });
    }
  };

  const place = pointer && geometry.toMap(pointer);
  const hasRadios = useMemo(
    () => scene.nodes.some(({ links }) => links.some(({ type }) => type === "wlan")),
    [scene],
  );
  const route = journey?.hops.slice(0, MOST_HOPS_SPOKEN)
    .map(({ from, to }) => `${scene.nodes[from].name} to ${scene.nodes[to].name}`).join(", ");
  return (
    <section class="map" aria-label="Map">
      <canvas
        ref={canvas}
        role="img"
        aria-label={`A map of ${counted(scene.nodes.length, "node")}${
          route ? `, with a journey: ${route}` : ""
        }`}
        class={hovered ? "pointing" : undefined}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
        onPointerUp={onPointerUp}
        onContextMenu={(event) => {
          if (!hovered) return;
          event.preventDefault();
          onOpen(hovered);
        }}
        onPointerLeave={() => setPointer(undefined)}
        onWheel={(event) => {
          event.preventDefault();
          zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), pointOf(event));
        }}
      />
      <div class="map-find">
        <NodeFinder scene={scene} label="Find a node" onFind={find} />
      </div>
      <div class="map-tools">
        <IconButton
          icon="settings"
          label="Settings for the whole network"
          onClick={() => onOpen({ kind: "network" })}
        />
        {hasRadios && (
          <IconButton
            icon="accesspoint"
            label="Radio signals"
            shortcut="W"
            pressed={signals}
            onClick={() => setSignals(!signals)}
          />
        )}
        <IconButton
          icon="minus"
          label="Zoom out"
          shortcut="-"
          onClick={() => zoom(1 / ZOOM_STEP)}
        />
        <IconButton icon="plus" label="Zoom in" shortcut="+" onClick={() => zoom(ZOOM_STEP)} />
        <IconButton icon="fit" label="Fit the map" shortcut="F" onClick={fit} />
      </div>
      {place && <div class="map-place">{count(place.x)} m, {count(place.y)} m</div>}
    </section>
  );
}
