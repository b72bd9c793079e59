import type { ReactNode } from "react";
import { Link } from "./link";
import type { Segment } from "./search/segments";

/** Always open beside the content, and folded away above it on a narrow screen. */
export function Foldable({ label, children }: { label: ReactNode; children: ReactNode }) {
  return (
    <>
      <details className="lg:hidden">
        <summary className="button mb-3 list-none">{label}</summary>
        {children}
      </details>
      <div className="hidden lg:block">{children}</div>
    </>
  );
}

export function NavList({ label, links }: { label: string; links: Segment[] }) {
  return (
    <nav aria-label={label}>
      <Foldable label={label}>
        <ul className="text-sm">
          {links.map(({ label: text, href, current }) => (
            <li key={text}>
              <Link
                href={href}
                aria-current={current ? "page" : undefined}
                className="block rounded-md px-2 py-1.5 hover:bg-sunken aria-[current]:bg-accent-wash aria-[current]:font-medium aria-[current]:text-accent"
              >
                {text}
              </Link>
            </li>
          ))}
        </ul>
      </Foldable>
    </nav>
  );
}
