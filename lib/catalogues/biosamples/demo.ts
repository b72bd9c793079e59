// Invented labs and samples.

import type { Caller } from "#core/access/caller";
import type { Tx } from "#core/site";
import type { Input } from "#core/types/change";
import { write, writeAll } from "#core/write/write";
import type { Demo, Samples } from "#features/site/demo";
import { daysAgo, refreshed } from "#features/site/demo";

const SAMPLE = "A sample record.";

const SHARED: [type: string, input: Input][] = [
  ["Organism", { name: "human", scientific_name: "Homo sapiens", taxon_id: "9606" }],
  ["Organism", { name: "mouse", scientific_name: "Mus musculus", taxon_id: "10090" }],
  ["Organism", { name: "fly", scientific_name: "Drosophila melanogaster", taxon_id: "7227" }],
  [
    "Award",
    {
      name: "SAMPLE-001",
      title: "An atlas of stress responses (sample)",
      project: "Stress atlas",
      rfa: "Example call",
    },
  ],
  [
    "Award",
    {
      name: "SAMPLE-002",
      title: "Reference tissues (sample)",
      project: "Reference tissues",
      rfa: "Example call",
    },
  ],
  [
    "Lab",
    {
      name: "sample-lab",
      title: "Sample Lab",
      institute_name: "Example University",
      awards: ["SAMPLE-001"],
    },
  ],
  [
    "Lab",
    {
      name: "placeholder-lab",
      title: "Placeholder Lab",
      institute_name: "Sample Institute of Genomics",
      awards: ["SAMPLE-002"],
    },
  ],
  ["Source", { name: "example-biobank", title: "Example Biobank", description: SAMPLE }],
  ["Source", { name: "sample-cells", title: "Sample Cell Supplies", description: SAMPLE }],
];

const protocol = `data:text/plain;base64,${btoa("A sample protocol.\n1. Thaw the cells.\n2. Grow them at 37 C.\n")}`;

const sample = (
  alias: string,
  [biosample_term_id, biosample_term_name]: string[],
  more: Input,
): [string, Input] => [
  "Biosample",
  {
    aliases: [`sample-lab:${alias}`],
    biosample_type: "tissue",
    biosample_term_id,
    biosample_term_name,
    organism: "human",
    donor: "sample-lab:donor-1",
    source: "example-biobank",
    description: SAMPLE,
    ...more,
  },
];

const LIVER = ["UBERON:0002107", "liver"];
const HEART = ["UBERON:0000948", "heart"];
const FIBROBLAST = ["CL:0000057", "fibroblast"];
const CULTURED = {
  biosample_type: "primary cell",
  source: "sample-cells",
  protocol_documents: ["sample-lab:growth"],
};
const MOUSE = {
  organism: "mouse",
  donor: "sample-lab:strain-1",
  model_organism_age: "8",
  model_organism_age_units: "week",
};

const FOUNDATIONS: [string, Input][] = [
  [
    "HumanDonor",
    {
      aliases: ["sample-lab:donor-1"],
      organism: "human",
      sex: "female",
      age: "41",
      age_units: "year",
      life_stage: "adult",
      notes: SAMPLE,
    },
  ],
  [
    "MouseDonor",
    {
      aliases: ["sample-lab:strain-1"],
      organism: "mouse",
      strain_name: "Sample strain",
      notes: SAMPLE,
    },
  ],
  [
    "Document",
    {
      aliases: ["sample-lab:growth"],
      document_type: "growth protocol",
      description: SAMPLE,
      attachment: { download: "growth.txt", href: protocol },
    },
  ],
  [
    "Treatment",
    {
      aliases: ["sample-lab:dex"],
      treatment_term_name: "dexamethasone",
      treatment_term_id: "CHEBI:41879",
      treatment_type: "chemical",
      amount: 100,
      amount_units: "nM",
      duration: 8,
      duration_units: "hour",
    },
  ],
];

const TISSUES = [
  sample("liver-1", LIVER, { date_obtained: "2026-02-11" }),
  sample("liver-1a", LIVER, {
    part_of: "sample-lab:liver-1",
    subcellular_fraction_term_name: "nucleus",
  }),
  sample("heart-1", HEART, { date_obtained: "2026-02-11" }),
];
const CULTURES = [
  sample("skin-control", FIBROBLAST, { ...CULTURED, passage_number: 4 }),
  sample("skin-treated", FIBROBLAST, {
    ...CULTURED,
    passage_number: 4,
    originated_from: "sample-lab:skin-control",
    treatments: ["sample-lab:dex"],
  }),
];
const OF_MICE = [sample("mouse-liver", LIVER, MOUSE), sample("mouse-heart", HEART, MOUSE)];

/** Each lot was submitted so many days ago, and waited so many for its release. */
const RELEASED = [
  { days: 62, wait: 3, records: FOUNDATIONS },
  { days: 41, wait: 2, records: TISSUES },
  { days: 27, wait: 5, records: CULTURES },
  { days: 12, wait: 1, records: OF_MICE },
];

const IN_PROGRESS: [string, Input][] = [
  [
    "HumanDonor",
    {
      aliases: ["sample-lab:donor-2"],
      organism: "human",
      sex: "male",
      life_stage: "adult",
      notes: SAMPLE,
    },
  ],
  sample("liver-2", LIVER, { donor: "sample-lab:donor-2" }),
  // Gives the audits something to find.
  sample("mixed-up", HEART, { organism: "mouse" }),
];

const create = (tx: Tx, caller: Caller, records: [string, Input][]) =>
  writeAll(
    tx,
    caller,
    records.map(([type, input]) => ({ type, input })),
  );

export const loadSampleBiosamples: Demo = async (tx, { submitter, curator, admin }) => {
  const itemId = submitter.user?.id ?? 0;
  await create(daysAgo(tx, 80), curator, SHARED);
  await write(tx, admin, { itemId, input: { lab: "sample-lab", submits_for: ["sample-lab"] } });
  const member = await refreshed(tx, submitter);
  for (const { days, wait, records } of RELEASED) {
    const written = await create(daysAgo(tx, days), member, records);
    const reviewed = written.filter(({ type }) => type.versioning === "reviewed");
    await writeAll(
      daysAgo(tx, days - wait),
      curator,
      reviewed.map(({ after }) => ({ itemId: after.item_id, action: "release" })),
    );
  }
  await create(daysAgo(tx, 3), member, IN_PROGRESS);
};

export const BIOSAMPLE_TABLE = `biosample_type,biosample_term_id,biosample_term_name,organism,source,lab,award,description
tissue,UBERON:0002106,spleen,mouse,example-biobank,sample-lab,SAMPLE-001,${SAMPLE}
tissue,UBERON:0000955,brain,mouse,example-biobank,sample-lab,SAMPLE-001,${SAMPLE}
`;

export const samples: Samples = {
  load: loadSampleBiosamples,
  files: () => ({ "biosamples.csv": BIOSAMPLE_TABLE }),
};
