import { Link } from "./link";

export function SiteFooter() {
  return (
    <footer className="mt-10 border-t border-line text-sm text-muted">
      <div className="page flex flex-wrap items-center justify-between gap-x-6 gap-y-2 py-6">
        <p>Runs on Accessio. Every record's address also answers in JSON-LD.</p>
        <nav aria-label="More" className="flex gap-5">
          <Link href="/api/docs" className="link py-1">
            API reference
          </Link>
          <Link href="/key" className="link py-1">
            Edit with a key
          </Link>
        </nav>
      </div>
    </footer>
  );
}
