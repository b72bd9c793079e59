"use client";

import { useRouter } from "next/navigation";
import { useEffect, useTransition } from "react";

const PAUSE_MS = 700;

/** Keeps the page current for as long as it is rendered. */
export function AutoRefresh() {
  const router = useRouter();
  const [loading, startTransition] = useTransition();
  useEffect(() => {
    if (loading) return;
    const timer = setInterval(() => startTransition(() => router.refresh()), PAUSE_MS);
    return () => clearInterval(timer);
  }, [loading, router]);
  return null;
}
