import { date, file, link, list, prose, text, url } from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import { description, documents, owned, SCHEMA } from "./shared-fields";

const attachment = file({
  label: "File",
  hint: "PDF, image, text, table, Word or zip.",
  accept: "document",
  missing: "Choose a file",
  iri: `${SCHEMA}associatedMedia`,
});

export const documentShape = defineShape({
  name: "Document",
  collection: "documents",
  title: "Document",
  plural: "Documents",
  description: "A protocol, certificate or other file that records refer to.",
  ...owned([
    [
      "The document",
      {
        document_type: text({
          label: "Kind of document",
          required: true,
          suggestions: [
            "growth protocol",
            "extraction protocol",
            "treatment protocol",
            "certificate of analysis",
            "data sheet",
            "other",
          ],
        }),
        description,
        attachment,
        urls: list(url({ label: "Web pages" })),
      },
    ],
  ]),
});

function characterization<Subject extends "Biosample" | "Donor">(subject: Subject) {
  const noun = subject.toLowerCase();
  return {
    name: `${subject}Characterization` as const,
    collection: `${noun}-characterizations`,
    title: `${subject} characterisation`,
    plural: `${subject} characterisations`,
    description: `Evidence, such as a blot, that a ${noun} is what it is said to be.`,
    ...owned([
      [
        "The evidence",
        {
          characterizes: link({
            label: subject,
            linkTo: subject,
            required: true,
            missing: `Choose a ${noun}`,
            iri: `${SCHEMA}about`,
          }),
          attachment: { ...attachment, required: true },
          characterization_method: text({
            label: "Method",
            suggestions: [
              "immunoblot",
              "immunofluorescence",
              "PCR analysis",
              "FACs analysis",
              "sequencing",
            ],
          }),
          caption: prose({ label: "Caption", iri: `${SCHEMA}caption` }),
          date: date({ label: "Date" }),
          documents,
        },
      ],
    ]),
  };
}

type OfEither = ReturnType<typeof characterization<"Biosample" | "Donor">>;

const ofBiosample = defineShape(characterization("Biosample"));
const ofDonor = defineShape(characterization("Donor"));

export const characterizationShapes: OfEither[] = [ofBiosample, ofDonor];

declare module "#core/types/values" {
  interface KnownTypes {
    Document: typeof documentShape;
    Characterization: OfEither;
    BiosampleCharacterization: typeof ofBiosample;
    DonorCharacterization: typeof ofDonor;
  }
}
