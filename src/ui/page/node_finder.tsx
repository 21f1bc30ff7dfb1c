import type { JSX } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import type { Scene } from "../wire.ts";

const MOST_SUGGESTIONS = 50;

/** A box for choosing a node by name, which works for any number of them. */
export function NodeFinder(
  { scene, label, onFind }: { scene: Scene; label: string; onFind(node: number): void },
): JSX.Element {
  const id = useId();
  const [text, setText] = useState("");
  const matches = useMemo(() => {
    const names = scene.nodes.map(({ name }, node) => ({ name, node, lower: name.toLowerCase() }));
    const wanted = text.trim().toLowerCase();
    return names.filter(({ lower }) => lower.includes(wanted))
      .sort((a, b) => Number(b.lower === wanted) - Number(a.lower === wanted))
      .slice(0, MOST_SUGGESTIONS);
  }, [scene, text]);
  const choose = (node: number | undefined, input: HTMLInputElement): void => {
    if (node === undefined) return;
    input.value = "";
    setText("");
    input.blur();
    onFind(node);
  };
  const isUnknown = matches.length === 0;
  return (
    <span class="finding">
      <input
        class="finder"
        aria-invalid={isUnknown}
        list={id}
        placeholder={label}
        aria-label={label}
        value={text}
        onInput={(
          { currentTarget: input, inputType }: InputEvent & { currentTarget: HTMLInputElement },
        ) => {
          setText(input.value);
          const picked = !inputType || inputType === "insertReplacementText";
          if (picked) choose(matches.find(({ name }) => name === input.value)?.node, input);
        }}
        onKeyDown={({ key, currentTarget }) =>
          key === "Enter" && text && choose(matches[0]?.node, currentTarget)}
      />
      <datalist id={id}>{matches.map(({ name }) => <option key={name} value={name} />)}</datalist>
      {isUnknown && <span class="note" role="alert">No node's name contains "{text.trim()}"</span>}
    </span>
  );
}
