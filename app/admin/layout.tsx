import type { ReactNode } from "react";
import { NavLink } from "#components/site-nav";

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <>
      <nav aria-label="Administration" className="-mx-2.5 -mt-3 mb-6 flex flex-wrap">
        <NavLink href="/admin" exact>
          Overview
        </NavLink>
        <NavLink href="/admin/users">Users</NavLink>
        <NavLink href="/admin/events">Event log</NavLink>
        <NavLink href="/admin/deleted">Deleted records</NavLink>
        <NavLink href="/admin/outbox">Outbox</NavLink>
        <NavLink href="/admin/jobs">Failed jobs</NavLink>
        <NavLink href="/admin/sources">Outside data</NavLink>
      </nav>
      {children}
    </>
  );
}
