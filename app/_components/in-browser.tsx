"use client";

import { type ReactNode, useEffect, useState } from "react";
import { Banner } from "./banner";

/** Stands in until the browser's draft has been read. Without a heading, the page has its own. */
export function NotYetShown({ heading }: { heading?: string }) {
  return (
    <div className="mx-auto min-h-96 max-w-5xl space-y-4">
      {heading && <h1 className="sr-only">{heading}</h1>}
      <noscript>
        <Banner tone="warning" title="This form needs JavaScript">
          Scripts can submit through the API.
        </Banner>
      </noscript>
    </div>
  );
}

/** For a form that starts from the browser's own draft, and so cannot be drawn on the server. */
export function InBrowser({ heading, children }: { heading?: string; children: ReactNode }) {
  const [arrived, setArrived] = useState(false);
  useEffect(() => setArrived(true), []);
  return arrived ? children : <NotYetShown heading={heading} />;
}
