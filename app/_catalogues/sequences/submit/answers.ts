// The submission wizard's answers: what is wrong with them, and how they are sent.
import type { OrganismForm } from "#catalogues/sequences/organisms/form-setup";
import type { Step } from "#core/types/shape";
import { sendFiles } from "../editing/protocol";
import {
  metadataName,
  sequenceFault,
  type Texts,
  toEntryData,
  toFiles,
} from "../editing/typed-entry";

export interface Setup {
  user: string;
  revising: boolean;
  organisms: OrganismForm[];
  groups: { id: string; name: string }[];
  /** The organism in the address, which overrides a draft's. */
  asked?: string;
  restriction: { min: string; max: string };
}

export type Files = { metadataFile?: File; sequenceFile?: File };

export interface Answers {
  setup: Setup;
  values: Texts;
  files: Files;
}

export const NEW_GROUP = "new";

export const WHOSE: Step = { id: "organism", title: "Organism and group", fields: [] };
export const DATA: Step = { id: "data", title: "Sequences", fields: [] };
export const RELEASE: Step = { id: "release", title: "Release", fields: [] };

export const organismOf = ({ setup, values }: Pick<Answers, "setup" | "values">) =>
  setup.organisms.find(({ key }) => key === values.organism);

export const isTyped = ({ values }: Pick<Answers, "values">) => values.way === "one";

type Check = [name: string, message: string | false | undefined];

function checkWhose(answers: Answers): Check[] {
  const { setup, values } = answers;
  const isNew = values.group === NEW_GROUP;
  return [
    ["organism", !organismOf(answers) && "Choose an organism"],
    ["group", !isNew && !setup.groups.some(({ id }) => id === values.group) && "Choose a group"],
    ["groupName", isNew && !values.groupName?.trim() && "Enter the group's name"],
  ];
}

function checkData(answers: Answers): Check[] {
  const { setup, values, files } = answers;
  const organism = organismOf(answers);
  if (!organism) return [];
  const needsSequence = organism.segments.length > 0 && !setup.revising;
  if (!isTyped(answers)) {
    return [
      ["metadataFile", !files.metadataFile && "Choose the metadata table"],
      ["sequenceFile", needsSequence && !files.sequenceFile && "Choose the FASTA file"],
    ];
  }
  const fault = sequenceFault(organism, values);
  return [
    ["id", !/^\S+$/.test(values.id?.trim() ?? "") && "Enter an id, without spaces"],
    ...organism.fields.map(
      ({ name, label, required }): Check => [
        metadataName(name),
        required && !values[metadataName(name)]?.trim() && `${label} is required`,
      ],
    ),
    [fault?.name ?? "", fault?.message],
  ];
}

function checkRelease({
  setup: { revising, restriction },
  values: { terms, restrictedUntil = "" },
}: Answers): Check[] {
  const outside = restrictedUntil < restriction.min || restrictedUntil > restriction.max;
  return [
    [
      "restrictedUntil",
      !revising && terms === "RESTRICTED" && outside && "Choose a date within a year from today",
    ],
  ];
}

export interface Problem {
  step?: Step;
  name?: string;
  message: string;
}

export function problemsIn(answers: Answers): Problem[] {
  const checks = [
    [WHOSE, checkWhose],
    [DATA, checkData],
    [RELEASE, checkRelease],
  ] as const;
  return checks.flatMap(([step, check]) =>
    check(answers).flatMap(([name, message]) => (message ? [{ step, name, message }] : [])),
  );
}

function typedFiles(organism: OrganismForm, values: Texts) {
  const id = values.id?.trim() ?? "";
  const data = toEntryData(organism, values, id);
  // The draft may hold fields of an organism that was chosen earlier.
  const metadata = Object.fromEntries(
    organism.fields.map(({ name }) => [name, data.metadata[name] ?? ""]),
  );
  return toFiles({ ...data, metadata }, { id, biosample: values.biosample ?? "" });
}

export function send(
  answers: Answers,
  organism: OrganismForm,
  onProgress: (done: number, total: number) => void,
) {
  const { setup, values, files } = answers;
  const parts = {
    groupId: values.group,
    dataUseTermsType: values.terms,
    restrictedUntil: values.restrictedUntil,
    releaseDirectly: values.releaseDirectly,
    ...(isTyped(answers) ? typedFiles(organism, values) : files),
  };
  return sendFiles(`/${organism.key}/${setup.revising ? "revise" : "submit"}`, parts, onProgress);
}
