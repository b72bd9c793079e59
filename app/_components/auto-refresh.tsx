"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition } from "react";

/** Keeps the page current for as long as it is rendered. */
export function AutoRefresh({ pauseMs = 700 }: { pauseMs?: number }) {
  const router = useRouter();
  const [loading, startTransition] = useTransition();
  useEffect(() => {
    if (loading) return;
    const timer = setInterval(() => {
      // Without a connection, the router would replace the page with the browser's error.
      if (navigator.onLine && !document.hidden) startTransition(() => router.refresh());
    }, pauseMs);
    return () => clearInterval(timer);
  }, [loading, router, pauseMs]);
  return null;
}
