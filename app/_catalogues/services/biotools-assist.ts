import type { Assist } from "#app/_components/wizard/form-kit";
import { lookupIdOf } from "#catalogues/services/biotools/address";

export const biotoolsAssist: Assist = {
  field: "biotools_url",
  label: "Already listed in bio.tools?",
  hint: "Paste its address, and we will offer to fill in what it says.",
  placeholder: "https://bio.tools/…",
  addressFor(text) {
    const id = /bio\.?tools/i.test(text) && lookupIdOf(text);
    return id ? `/api/biotools?id=${id}` : undefined;
  },
};
