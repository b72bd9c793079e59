"use client";

import "./globals.css";
import ErrorPage from "./error";

/** Stands in when even the header cannot be drawn, as while the database is away. */
export default function GlobalError({ retry }: { retry(): void }) {
  return (
    <html lang="en-GB">
      <body>
        <title>Something went wrong</title>
        <main className="page py-16">
          <ErrorPage retry={retry} />
        </main>
      </body>
    </html>
  );
}
