import { Graph, layout } from "@dagrejs/dagre";
import { shortened } from "#base/text";
import type { Part } from "#formats/modelling/reading";

/** Beyond this a drawing is a tangle, and the tables serve better. */
const MOST_NODES = 48;
const MOST_EDGES = 100;
const LETTER_WIDTH = 7;

type Point = { x: number; y: number };

export type NetworkNode = Point & {
  key: string;
  width: number;
  height: number;
  label?: string;
  title: string;
};
export type NetworkEdge = {
  key: string;
  role: "reactants" | "products" | "modifiers";
  path: string;
};

/** Rounds each corner, passing near the inner points and through the two ends. */
function curveThrough([first = { x: 0, y: 0 }, ...rest]: Point[]): string {
  const at = ({ x, y }: Point) => `${Math.round(x)} ${Math.round(y)}`;
  const bends = rest.slice(0, -1).map((point, index) => {
    const next = rest[index + 1] ?? point;
    const end =
      index === rest.length - 2 ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
    return `Q${at(point)} ${at(end)}`;
  });
  return `M${at(first)}${bends.join("") || `L${at(rest[0] ?? first)}`}`;
}

/** Nothing if there are no reactions, or too many. */
export function layOutNetwork(parts: Part[]) {
  const reactions = parts.filter(({ participants }) => participants);
  if (reactions.length === 0 || reactions.length > MOST_NODES) return undefined;
  const links = reactions.flatMap(({ id, participants }) =>
    (["reactants", "products", "modifiers"] as const).flatMap((role) =>
      (participants?.[role] ?? []).map((species) => ({
        role,
        species: `s ${species}`,
        reaction: `r ${id}`,
      })),
    ),
  );
  if (links.length === 0 || links.length > MOST_EDGES) return undefined;
  const linked = new Set(links.map(({ species }) => species));
  const species = parts.filter(({ kind, id }) => kind === "Species" && linked.has(`s ${id}`));
  if (species.length + reactions.length > MOST_NODES) return undefined;
  const graph = new Graph({ multigraph: true }).setGraph({
    nodesep: 18,
    edgesep: 10,
    ranksep: 26,
    marginx: 8,
    marginy: 8,
  });
  for (const { id, values } of species) {
    const label = shortened(values.Name ?? id, 22);
    graph.setNode(`s ${id}`, {
      label,
      title: values.Name ?? id,
      width: label.length * LETTER_WIDTH + 22,
      height: 26,
    });
  }
  for (const { id, values } of reactions)
    graph.setNode(`r ${id}`, {
      title: `${values.Name ?? id}: ${values.Equation}`,
      width: 10,
      height: 10,
    });
  for (const { role, species, reaction } of links) {
    const [v, w] = role === "products" ? [reaction, species] : [species, reaction];
    graph.setEdge({ v, w, name: role }, { role, weight: role === "modifiers" ? 1 : 3 });
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width: Math.ceil(width),
    height: Math.ceil(height),
    nodes: graph.nodes().map((key): NetworkNode => ({ ...graph.node(key), key })),
    edges: graph.edges().map((edge): NetworkEdge => {
      const { role, points } = graph.edge(edge);
      return { key: JSON.stringify(edge), role, path: curveThrough(points) };
    }),
  };
}
