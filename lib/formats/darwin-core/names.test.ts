import { expect, test } from "vitest";
import { periodReader } from "./dates";
import { parseName } from "./names";

test.each([
  [
    "Exemplum album (L.) Benth.",
    { name: "Exemplum album", author: "(L.) Benth.", rank: "species" },
  ],
  [
    "Exemplum album subsp. minus Auct., 1900",
    {
      name: "Exemplum album subsp. minus",
      author: "Auct., 1900",
      rank: "subspecies",
      species: "Exemplum album",
    },
  ],
  ["Exemplum album L. var. minus", { name: "Exemplum album var. minus", rank: "variety" }],
  ["Exemplum album minus", { name: "Exemplum album minus", rank: "subspecies" }],
  ["Exemplum (Subexemplum) album", { name: "Exemplum album" }],
  ["Exemplum album de Sample", { name: "Exemplum album", author: "de Sample" }],
  ["Exemplum album L. f.", { name: "Exemplum album", author: "L. f." }],
  ["Exemplum cf. album", { name: "Exemplum album", qualifier: "cf." }],
  ["Exemplum sp.", { name: "Exemplum" }],
  ["Exemplum sp. 2", { name: "Exemplum sp. 2" }],
  ["not yet named !", { name: "not yet named !" }],
])("the name %s", (written, parsed) => {
  expect(parseName(written)).toMatchObject(parsed);
});

test.each([
  ["2011-06-23/2012-06-21", ["2011-06-23", "2012-06-21"]],
  ["2011-04-04/05-10", ["2011-04-04", "2011-05-10"]],
  ["2011-07-12/16", ["2011-07-12", "2011-07-16"]],
  ["2011/2013", ["2011", "2013"]],
  ["2011-07-12T10:00Z/2011-07-12T12:00Z", ["2011-07-12"]],
  ["1999-06-18 00:00:00.0", ["1999-06-18"]],
  ["22/04/2015", ["2015-04-22"]],
  ["2011/5", ["2011-05"]],
  ["1988-08-00", ["1988-08"]],
  ["2015.1", ["2015.1"]],
])("the date %s", (written, period) => {
  expect(periodReader([written])(written)).toEqual(period);
});
