import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { GraphClient, Page, PageOptions } from "../../sdk/graph/index.js";
import { useQuery } from "../app/query.js";
import { useScope } from "../app/scope.js";
import { Button } from "../ui/controls.js";
import { Loaded, Notice } from "../ui/feedback.js";

const PAGE_SIZE = 12;

interface IndexedListProps<Item> {
  /** What the list holds, in the plural or as a mass: "history". */
  what: string;
  inputs: unknown[];
  load(graph: GraphClient, page: PageOptions): Promise<Page<Item>>;
  empty: ComponentChildren;
  children(items: Item[]): ComponentChildren;
}

function Pages<Item>({ graph, ...list }: IndexedListProps<Item> & { graph: GraphClient }): VNode {
  const [cursors, setCursors] = useState<string[]>([]);
  const after = cursors.at(-1);
  const query = useQuery([...list.inputs, after], (signal) => list.load(graph, { first: PAGE_SIZE, after, signal }), {
    polls: 2,
    delayMs: 150,
  });
  return (
    <Loaded query={query} loading={`Reading ${list.what}…`}>
      {({ items, next }) => (
        <>
          {items.length > 0 ? list.children(items) : after ? <p class="muted">There are no more.</p> : list.empty}
          {(after || next) && (
            <div class="row spread">
              <Button disabled={!after} onClick={() => setCursors(cursors.slice(0, -1))}>
                Previous
              </Button>
              <Button disabled={!next} onClick={() => next && setCursors([...cursors, next])}>
                Next
              </Button>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}

/** A list that only a subgraph can give. Without one, it says so. */
export function IndexedList<Item>(props: IndexedListProps<Item>): VNode {
  const { graph, label } = useScope().chain;
  if (graph) return <Pages key={props.inputs.join()} {...props} graph={graph} />;
  return (
    <Notice tone="unknown">
      This site has no subgraph for {label}, so it cannot show {props.what}.
    </Notice>
  );
}
