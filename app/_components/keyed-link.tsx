"use client";

import { useLayoutEffect, useRef } from "react";
import { Link } from "./link";

/** A link that Alt and a letter also follows, except while someone is typing. */
export function KeyedLink({
  href,
  letter,
  children,
}: {
  href: string;
  letter: string;
  children: string;
}) {
  const link = useRef<HTMLAnchorElement>(null);
  // Before the link is painted, or a key pressed as soon as it shows would be lost.
  useLayoutEffect(() => {
    const listening = new AbortController();
    const follow = (event: KeyboardEvent) => {
      const typing =
        event.target instanceof Element && event.target.closest("input, textarea, dialog");
      if (!event.altKey || event.ctrlKey || event.code !== `Key${letter}` || typing) return;
      event.preventDefault();
      link.current?.click();
    };
    document.addEventListener("keydown", follow, listening);
    return () => listening.abort();
  }, [letter]);
  return (
    <Link
      ref={link}
      href={href}
      aria-keyshortcuts={`Alt+${letter}`}
      className="button button-small"
    >
      {children}
      <kbd className="font-sans text-xs font-normal text-muted max-sm:hidden">Alt+{letter}</kbd>
    </Link>
  );
}
