"use client";

import { useEffect, useState } from "react";
import { Banner } from "../banner";
import { Copyable } from "../copy-button";
import { Link } from "../link";

/** In memory only: it gets from the wizard to the receipt, and no further. */
const issued = new Map<string, string>();

export const handOverKey = (reference: string, key: string) => void issued.set(reference, key);

export function IssuedKey({ reference }: { reference: string }) {
  const [key] = useState(() => issued.get(reference));
  useEffect(() => void issued.delete(reference), [reference]);
  if (!key)
    return (
      <Banner title="The key was shown once, on submission">
        <p>
          We keep only its hash. If it is lost,{" "}
          <Link href="/key/lost" className="link">
            get a new one by mail
          </Link>
          .
        </p>
      </Banner>
    );
  return (
    <Banner tone="warning" title="Save this key now. It will not be shown again.">
      <p>
        It lets you follow the review and edit the record, here or from a script, without an
        account.
      </p>
      <Copyable label="Key" value={key} />
    </Banner>
  );
}
