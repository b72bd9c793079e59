import { ChevronDown, KeyRound, Menu as MenuIcon } from "lucide-react";
import { getContext, getSiteName } from "#app/_server/pages";
import { forgetKeyAction, signOutAction } from "#app/_server/session-actions";
import { urls } from "#base/urls";
import { type Caller, type HeldKey, isAdministrator } from "#core/access/caller";
import { mainTypeOf, openCatalogues } from "#core/catalogue";
import type { Site } from "#core/site";
import { hasQueue } from "#features/curation/queue";
import { countUnseen } from "#features/news/notifications";
import { Link } from "./link";
import { Menu, NavLink } from "./site-nav";

/** A specimen tag, which is what an accession is written on. */
function Mark() {
  return (
    <svg viewBox="0 0 32 32" aria-hidden="true" className="size-8 shrink-0">
      <path d="M3 16 12 6h15a2 2 0 0 1 2 2v16a2 2 0 0 1-2 2H12z" className="fill-accent" />
      <circle cx="11" cy="16" r="2" className="fill-surface" />
      <path d="M17 13h8M17 19h5" strokeWidth="2" strokeLinecap="round" className="stroke-surface" />
    </svg>
  );
}

async function AccountMenu({ site, caller }: { site: Site; caller: Caller }) {
  if (!caller.user)
    return (
      <Link href="/sign-in" className="button button-small">
        Sign in
      </Link>
    );
  const unseen = await countUnseen(site, caller);
  return (
    <Menu
      label={
        <>
          <span className="max-w-20 truncate sm:max-w-32">{caller.user.username}</span>
          {unseen > 0 && (
            <span className="rounded-full bg-accent px-1.5 text-xs text-on-accent">
              {unseen}
              <span className="sr-only"> new notifications</span>
            </span>
          )}
          <ChevronDown aria-hidden className="size-4" />
        </>
      }
    >
      <NavLink href="/my">My work{unseen > 0 && ` (${unseen} new)`}</NavLink>
      {openCatalogues(site)
        .flatMap(({ menu = {} }) => Object.entries(menu))
        .map(([title, href]) => (
          <NavLink key={href} href={href}>
            {title}
          </NavLink>
        ))}
      <NavLink href="/import">Import records</NavLink>
      <NavLink href="/jobs/">My jobs</NavLink>
      <NavLink href="/account">Account</NavLink>
      {isAdministrator(caller) && <NavLink href="/admin">Administration</NavLink>}
      <form action={signOutAction} className="mt-1 border-t border-line pt-1">
        <button
          type="submit"
          className="w-full rounded-lg px-2.5 py-2 text-left text-sm font-medium text-muted hover:bg-sunken hover:text-ink"
        >
          Sign out
        </button>
      </form>
    </Menu>
  );
}

function KeyStrip({ held }: { held: HeldKey }) {
  return (
    <div className="border-t border-line bg-accent-wash text-sm">
      <form action={forgetKeyAction} className="page flex flex-wrap items-center gap-x-4 py-1">
        <span className="flex items-center gap-2">
          <KeyRound aria-hidden className="size-4" />
          You are using a {held.scope === "review" ? "reviewer link" : "key"} that can{" "}
          {held.scope === "write" ? "edit" : "read"} one record.
        </span>
        <Link href="/key/record" className="link py-1">
          Open the record
        </Link>
        <button type="submit" className="link py-1">
          Stop using the {held.scope === "review" ? "link" : "key"}
        </button>
      </form>
    </div>
  );
}

function MainLinks({ site, caller }: { site: Site; caller: Caller }) {
  return (
    <>
      {openCatalogues(site).map((catalogue) => (
        <NavLink
          key={catalogue.name}
          href={urls.collection(mainTypeOf(site, catalogue))}
          also={catalogue.types.map(urls.collection)}
        >
          {catalogue.title}
        </NavLink>
      ))}
      <NavLink href="/search/">Search</NavLink>
      <NavLink href="/submit">Submit</NavLink>
      {hasQueue(site, caller) && <NavLink href="/curate">Curate</NavLink>}
    </>
  );
}

export async function SiteHeader() {
  const { site, caller } = await getContext();
  return (
    <header className="border-b border-line bg-surface">
      <div className="page flex items-center gap-2 py-3 lg:gap-4">
        <Link
          href="/"
          className="flex min-w-0 flex-1 items-center gap-2 font-serif text-lg font-semibold sm:text-xl tracking-tight lg:flex-none"
        >
          {site.settings.logo ? (
            // biome-ignore lint/performance/noImgElement: it is small, and may be a drawing
            <img src="/@@logo" alt="" className="h-8 max-w-32 object-contain" />
          ) : (
            <Mark />
          )}
          <span className="truncate">{await getSiteName()}</span>
        </Link>
        <nav aria-label="Main" className="lg:flex-1">
          <div className="hidden flex-wrap lg:flex">
            <MainLinks site={site} caller={caller} />
          </div>
          <Menu
            className="lg:hidden"
            label={
              <>
                <MenuIcon aria-hidden className="size-5" />
                <span className="max-sm:sr-only">Menu</span>
              </>
            }
            look="button button-small max-sm:px-2"
          >
            <MainLinks site={site} caller={caller} />
          </Menu>
        </nav>
        <AccountMenu site={site} caller={caller} />
      </div>
      {caller.key && <KeyStrip held={caller.key} />}
    </header>
  );
}
