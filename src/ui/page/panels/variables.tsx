/**
 * A node's variables as a tree, and its pending timers.
 *
 * @module
 */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { MarkedVariable, NodeVariables, VariablesQuery } from "../../wire.ts";
import { declareInterest, send } from "../connection.ts";
import { count, duration, seconds } from "../format.ts";
import { Icon } from "../icons.tsx";
import { IconButton } from "../widgets.tsx";
import type { PanelProps } from "./card.tsx";

/** How many more children each request asks for. */
const BATCH = 64;
const FEW_PARTS = 8;
const MOST_TIMERS = 20;

/** By node, what its panel is showing. */
const queries = new Map<number, VariablesQuery>();

interface Tree {
  node: number;
  /** By path, what the reader has unfolded or folded. */
  unfolded: Map<string, boolean>;
  toggle(variable: MarkedVariable, unfolds: boolean): void;
  extend(variable: MarkedVariable): void;
}

function Row({ variable, tree }: { variable: MarkedVariable; tree: Tree }): JSX.Element {
  const { name, path, type, value, children = [], more = 0, changed, was } = variable;
  const hasParts = children.length + more > 0;
  // A change unfolds what holds it, unless that would push the rest out of sight. It then stays so.
  const reveals = children.some(({ changed }) => changed) && children.length + more <= FEW_PARTS;
  if (reveals && !tree.unfolded.has(path)) tree.unfolded.set(path, true);
  const unfolded = tree.unfolded.get(path) ?? false;
  return (
    <li>
      <div class={changed ? "variable changed" : "variable"} data-path={path} title={type}>
        {hasParts
          ? (
            <button
              type="button"
              class="name"
              aria-expanded={unfolded}
              onClick={() => tree.toggle(variable, !unfolded)}
            >
              <Icon name="down" />
              {name}
            </button>
          )
          : <span class="name">{name}</span>}
        <span class="value" title={value}>{value}</span>
        {was !== undefined && !hasParts && <span class="was" title={was}>was {was}</span>}
        {variable.isUnseen && <span class="was">in a part not shown</span>}
        <IconButton
          icon="step"
          label={`Run until ${path} changes`}
          onClick={() => send({ type: "until", goal: { kind: "change", node: tree.node, path } })}
        />
      </div>
      {hasParts && unfolded && (
        <ul>
          {children.map((child) => <Row key={child.path} variable={child} tree={tree} />)}
          {more > 0 && (
            <li>
              <button type="button" class="more" onClick={() => tree.extend(variable)}>
                {count(more)} more…
              </button>
            </li>
          )}
        </ul>
      )}
    </li>
  );
}

function Timers(
  { shown, scene }: Pick<PanelProps, "scene"> & { shown: NodeVariables },
): JSX.Element {
  const { timers, time } = shown;
  return (
    <>
      <h3>{timers.length > 0 ? "Pending timers" : "No pending timers"}</h3>
      <ul class="timers" aria-label="Pending timers">
        {timers.slice(0, MOST_TIMERS).map(({ id, event, due, data }) => (
          <li key={id} title={`Due at ${seconds(due)} s`}>
            <b>{scene.eventNames[event]}</b> in {duration(due - time)}, id {id}
            {data && `, data ${data}`}
          </li>
        ))}
        {timers.length > MOST_TIMERS && <li>and {count(timers.length - MOST_TIMERS)} more</li>}
      </ul>
    </>
  );
}

export function VariablesView({ node, scene, live }: PanelProps & { node: number }): JSX.Element {
  const [unfolded, setUnfolded] = useState(new Map<string, boolean>());
  const [open, setOpen] = useState<Record<string, number>>({});
  useEffect(() => {
    const declare = (): void => declareInterest({ variables: [...queries.values()] });
    queries.set(node, { node, open });
    declare();
    return () => {
      queries.delete(node);
      declare();
    };
  }, [open]);
  const extend = ({ path, children = [] }: MarkedVariable): void =>
    setOpen({ ...open, [path]: children.length + BATCH });
  const toggle = (variable: MarkedVariable, unfolds: boolean): void => {
    setUnfolded(new Map(unfolded).set(variable.path, unfolds));
    if (unfolds && !variable.children) extend(variable);
  };

  const shown = live.variables.find((each) => each.node === node);
  if (!shown) return <div class="card-body" />;
  const { variables, missing, changedBy } = shown;
  const tree = { node, unfolded, toggle, extend };
  const tooLarge = variables.filter(({ isTooLarge }) => isTooLarge).map(({ name }) => name);
  const handler = changedBy &&
    `${scene.eventNames[changedBy.event]} at ${seconds(changedBy.time)} s`;
  return (
    <div class="card-body variables">
      <p class="note">
        {missing ?? (variables.length === 0
          ? "It has no variables."
          : !handler
          ? "Step to see what each handler changes."
          : variables.some(({ changed }) => changed)
          ? (
            <>
              <mark>Changed</mark> by {handler}
            </>
          )
          : tooLarge.length > 0
          ? `No change by ${handler} was seen`
          : `Unchanged by ${handler}`)}
      </p>
      {handler && tooLarge.length > 0 && (
        <p class="note">Too large to compare beyond what is listed: {tooLarge.join(", ")}</p>
      )}
      <ul aria-label="Variables">
        {variables.map((variable) => <Row key={variable.path} {...{ variable, tree }} />)}
      </ul>
      <Timers {...{ shown, scene }} />
    </div>
  );
}
