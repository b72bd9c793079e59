import { Panel } from "#components/headings";
import type { Part } from "#formats/modelling/reading";
import { layOutNetwork, type NetworkNode } from "./network-layout";

function Node({ x, y, width, height, label, title }: NetworkNode) {
  const box = { x: x - width / 2, y: y - height / 2, width, height };
  return (
    <g>
      <title>{title}</title>
      <rect
        {...box}
        rx={label ? height / 2 : 1}
        className={label ? "fill-accent-wash stroke-accent" : "fill-surface stroke-ink"}
      />
      {label && (
        <text
          x={x}
          y={y}
          textAnchor="middle"
          dominantBaseline="central"
          className="fill-ink text-xs"
        >
          {label}
        </text>
      )}
    </g>
  );
}

export function Network({ parts }: { parts: Part[] }) {
  const network = layOutNetwork(parts);
  if (!network) return null;
  const { width, height, nodes, edges } = network;
  return (
    <Panel
      title="Reaction network"
      intro="Squares are reactions, and arrows lead to their products. A dashed line comes from a modifier."
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus */}
      <section aria-label="Drawing" tabIndex={0} className="max-h-[44rem] overflow-auto">
        <svg
          role="img"
          aria-label="The reaction network. The table of reactions says the same in words."
          viewBox={`0 0 ${width} ${height}`}
          style={{ maxWidth: width, minWidth: width * 0.7 }}
          className="mx-auto"
        >
          <marker
            id="arrow"
            viewBox="0 0 8 8"
            refX="7"
            refY="4"
            markerWidth="7"
            markerHeight="7"
            orient="auto"
          >
            <path d="M0 0 8 4 0 8z" className="fill-muted" />
          </marker>
          {edges.map(({ key, role, path }) => (
            <path
              key={key}
              d={path}
              fill="none"
              strokeDasharray={role === "modifiers" ? "3 4" : undefined}
              markerEnd={role === "products" ? "url(#arrow)" : undefined}
              className={role === "modifiers" ? "stroke-info" : "stroke-muted"}
            />
          ))}
          {nodes.map(({ key, ...node }) => (
            <Node key={key} {...node} />
          ))}
        </svg>
      </section>
    </Panel>
  );
}
