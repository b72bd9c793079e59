import type { ReactNode } from "react";

interface Props {
  title: string;
  intro?: ReactNode;
  children?: ReactNode;
}

/** `children` are the page's main buttons. */
export function PageHeading({ title, intro, children }: Props) {
  return (
    <div className="mb-6 flex flex-wrap items-end justify-between gap-4">
      <div className="min-w-0 space-y-2">
        <h1>{title}</h1>
        {intro && <p className="max-w-2xl text-muted">{intro}</p>}
      </div>
      {children && <div className="flex flex-wrap gap-3">{children}</div>}
    </div>
  );
}

/** A page with one short task. */
export function Narrow({ title, intro, children }: Props) {
  return (
    <div className="mx-auto max-w-lg space-y-6 sm:py-6">
      <PageHeading title={title} intro={intro} />
      {children}
    </div>
  );
}

export function Panel({ title, intro, children }: Props) {
  return (
    <section className="card space-y-4 p-5 sm:p-6">
      <div className="space-y-1">
        <h2>{title}</h2>
        {intro && <p className="text-sm text-muted">{intro}</p>}
      </div>
      {children}
    </section>
  );
}

export function Empty({ title, children }: Omit<Props, "intro">) {
  return (
    <div className="rounded-xl border border-dashed border-edge px-6 py-12 text-center">
      <p className="font-serif text-xl font-semibold">{title}</p>
      {children && <div className="mt-2 text-muted">{children}</div>}
    </div>
  );
}
