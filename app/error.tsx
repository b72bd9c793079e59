"use client";

import { Narrow } from "#components/headings";

export default function ErrorPage({ retry }: { retry(): void }) {
  return (
    <Narrow
      title="Something went wrong"
      intro="The fault is ours, and it has been logged. Answers in a submission form are kept in this browser."
    >
      <button type="button" className="button button-primary" onClick={() => retry()}>
        Try again
      </button>
    </Narrow>
  );
}
