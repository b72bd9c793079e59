// What the browser knows of the types, beyond the plain shape that the server sends.

import { createContext, useEffect, useState } from "react";
import type { Fields, Shape } from "#core/types/shape";
import { userShape } from "#features/accounts/user-shape";
import { publicationShape } from "#features/publications/publication-shape";

/** Lets a type's wizard fill itself in from an address that someone pastes. */
export interface Assist {
  /** The field that holds such an address. */
  field: string;
  label: string;
  hint: string;
  placeholder: string;
  /** The route that answers with a `Prefill`, once the text is worth looking up. */
  addressFor(text: string): string | undefined;
}

/** Nothing that it imports may reach the database. */
export interface FormKit {
  shapes: Shape[];
  /** The fields that the catalogue adds to users. */
  userFields?: Fields;
  /** The types whose wizard can fill itself in from elsewhere, by name. */
  assists?: Record<string, Assist>;
}

/** It imports its kit when asked, so that only pages with a form carry one. */
export type LoadFormKit = () => Promise<FormKit>;

function joined(kits: FormKit[]): FormKit {
  const user = userShape(kits.map(({ userFields = {} }) => userFields));
  return {
    shapes: [...kits.flatMap(({ shapes }) => shapes), publicationShape, user],
    assists: Object.assign({}, ...kits.map(({ assists }) => assists)),
  };
}

export const FormKitContext = createContext<FormKit>({ shapes: [] });

/** A kit that cannot be loaded leaves its checks to the server. */
export function useFormKit(given: LoadFormKit[]): FormKit | undefined {
  const [loaders] = useState(given);
  const [kit, setKit] = useState<FormKit>();
  useEffect(() => {
    Promise.all(loaders.map((load) => load().catch(() => ({ shapes: [] })))).then((kits) =>
      setKit(joined(kits)),
    );
  }, [loaders]);
  return kit;
}
