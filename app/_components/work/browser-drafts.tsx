"use client";

import { useEffect, useState } from "react";
import { draftKey, loadDraft } from "../form/draft";
import { Link } from "../link";

export interface DraftForm {
  type: string;
  title: string;
  href: string;
}

/** The forms that were begun in this browser and not sent. */
export function BrowserDrafts({ user, forms }: { user: string; forms: DraftForm[] }) {
  const [begun, setBegun] = useState<DraftForm[]>([]);
  useEffect(
    () => setBegun(forms.filter(({ type }) => loadDraft(draftKey(user, type)))),
    [user, forms],
  );
  return begun.map(({ type, title, href }) => (
    <li key={type} className="flex flex-wrap justify-between gap-x-3 py-2.5">
      <Link href={href} className="link min-h-6 font-medium">
        Your unfinished {title}
      </Link>
      <span className="text-muted">Kept in this browser</span>
    </li>
  ));
}
