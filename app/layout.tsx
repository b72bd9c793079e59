import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/source-serif-4/wght.css";
import "./globals.css";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { getSiteName } from "#app/_server/pages";
import { SiteFooter } from "#components/site-footer";
import { SiteHeader } from "#components/site-header";

// Every page depends on who is asking.
export const dynamic = "force-dynamic";

export async function generateMetadata(): Promise<Metadata> {
  const name = await getSiteName();
  return { title: { default: name, template: `%s · ${name}` }, icons: "/icon.svg" };
}

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en-GB">
      <body className="flex min-h-dvh flex-col">
        <a
          href="#main"
          className="button sr-only z-50 focus:not-sr-only focus:absolute focus:m-2 focus:px-4"
        >
          Skip to the content
        </a>
        <SiteHeader />
        <main id="main" className="page grow py-8 sm:py-10">
          {children}
        </main>
        <SiteFooter />
      </body>
    </html>
  );
}
