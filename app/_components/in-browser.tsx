"use client";
import { type ReactNode, useEffect, useState } from "react";
import { Banner } from "./banner";

/** For a form that starts from the browser's own draft, and so cannot be drawn on the server. */
export function InBrowser({ children }: { children: ReactNode }) {
  const [arrived, setArrived] = useState(false);
  useEffect(() => setArrived(true), []);
  if (arrived) return children;
  return (
    <noscript>
      <Banner tone="warning" title="This form needs JavaScript">
        Scripts can submit through the API.
      </Banner>
    </noscript>
  );
}
