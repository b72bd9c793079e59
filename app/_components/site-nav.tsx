"use client";

import { usePathname } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "./link";

export function NavLink({
  href,
  exact,
  also = [],
  children,
}: {
  href: string;
  exact?: boolean;
  /** Other addresses under which it is the current one. */
  also?: string[];
  children: ReactNode;
}) {
  const pathname = usePathname();
  const current = exact
    ? pathname === href
    : [href, ...also].some((path) => `${pathname}/`.startsWith(path.replace(/\/?$/, "/")));
  return (
    <Link
      href={href}
      aria-current={current ? "page" : undefined}
      className="rounded-lg px-2.5 py-2 text-sm font-medium whitespace-nowrap text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-accent-wash aria-[current]:text-accent"
    >
      {children}
    </Link>
  );
}

interface MenuProps {
  label: ReactNode;
  className?: string;
  /** The classes of its button. */
  look?: string;
  children: ReactNode;
}

/** Works without JavaScript; with it, the menu also closes on Escape and on any click. */
export function Menu({ label, className = "", look = "button button-small", children }: MenuProps) {
  const menu = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const close = (event: Event) => {
      const onToggle =
        event.target instanceof Element &&
        menu.current?.querySelector("summary")?.contains(event.target);
      if (event instanceof KeyboardEvent ? event.key === "Escape" : !onToggle)
        menu.current?.removeAttribute("open");
    };
    const listening = new AbortController();
    for (const name of ["click", "keydown"]) document.addEventListener(name, close, listening);
    return () => listening.abort();
  }, []);
  return (
    <details ref={menu} className={`relative ${className}`}>
      <summary className={`list-none ${look}`}>{label}</summary>
      <div className="card absolute right-0 z-20 mt-2 flex w-52 flex-col p-1.5 shadow-lg">
        {children}
      </div>
    </details>
  );
}
