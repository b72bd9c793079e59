// An invented survey of a wetland's mosquitoes and birds, as the table that a field team would keep.
import { csvLine } from "#formats/tables/write";

const SPECIES = [
  { name: "Culex pipiens", family: "Culicidae", wing: 4.1 },
  { name: "Culex modestus", family: "Culicidae", wing: 3.2 },
  { name: "Aedes vexans", family: "Culicidae", wing: 3.8 },
  { name: "Anopheles maculipennis", family: "Culicidae", wing: 5.2 },
];

const SITES: [name: string, latitude: number, longitude: number][] = [
  ["Sample reed bed", 44.93, 12.31],
  ["Sample rice field", 45.21, 11.62],
  ["Sample lagoon", 44.61, 12.17],
  ["Sample oxbow", 45.06, 10.71],
  ["Sample salt marsh", 45.48, 12.55],
  ["Sample canal", 44.79, 11.44],
];

const CONDITIONS = ["unfed", "unfed", "blood-fed", "gravid", "unfed"];
const HEADINGS =
  "tag scientificName family recordedBy eventDate locality decimalLatitude decimalLongitude basisOfRecord collectionCode catalogNumber identifiedBy dateIdentified habitat wing_length condition";

/** `first` numbers the first row. With `pins`, every tenth mosquito is deposited in the museum. */
export function surveyTable(first: number, rows: number, pins = true): string {
  const lines = Array.from({ length: rows }, (_, offset) => {
    const index = first + offset;
    const { name, family, wing } = SPECIES[((index * index + index / 2) % SPECIES.length) | 0] ?? {
      name: "",
      family: "",
      wing: 0,
    };
    const [place = "", ...position] = SITES[(index * 7 + (index >> 2)) % SITES.length] ?? [];
    const [who, pinned] = [
      index % 3 === 0 ? "Example, C." : "Sample, S.",
      pins && index % 10 === 0,
    ];
    const date = `2025-0${6 + (index % 4)}-${String(1 + ((index * 5) % 28)).padStart(2, "0")}`;
    const deposit = pinned
      ? ["PreservedSpecimen", "SMPL", `SMPL-${1000 + index}`]
      : ["HumanObservation", "", ""];
    const length = (wing + 0.35 * (Math.sin(index * 2.4) + Math.sin(index * 0.7))).toFixed(2);
    return csvLine([
      `M-${String(index).padStart(3, "0")}`,
      name,
      family,
      who,
      date,
      place,
      ...position.map(String),
      ...deposit,
      who,
      "2025-10",
      "Wetland",
      length,
      CONDITIONS[index % CONDITIONS.length] ?? "",
    ]);
  });
  return csvLine(HEADINGS.split(" ")) + lines.join("");
}
