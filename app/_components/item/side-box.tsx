import type { ReactNode } from "react";

export function SideBox({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="card space-y-3 p-5 text-sm">
      <h2 className="eyebrow">{title}</h2>
      {children}
    </section>
  );
}
