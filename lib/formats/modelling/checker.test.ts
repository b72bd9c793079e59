import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { serve } from "#testing/loopback";
import { CHAIN, cellml, neuroml, OTHER_SBML, omex, refitted, sbml, zipOf } from "#testing/models";
import { checkModel } from "./checker";
import { compareReadings, whyUnrelated } from "./compare";

const LIMITS = { unpackedBytes: 4_000_000, seconds: 60, memoryMegabytes: 512 };
const check = (content, limits = {}) => checkModel(Buffer.from(content), { ...LIMITS, ...limits });
const refusal = (...given) =>
  check(...given).then(
    () => "accepted",
    (error) => error.message,
  );
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split("\n").length;
const valuesOf = (reading, kind) =>
  Object.fromEntries(
    reading.parts.filter((part) => part.kind === kind).map(({ id, values }) => [id, values]),
  );

const withLayout = (text) =>
  text
    .replace(
      'level="2"',
      'xmlns:layout="http://www.sbml.org/sbml/level3/version1/layout/version1" layout:required="false" level="2"',
    )
    .replace(
      "<listOfCompartments>",
      "<layout:listOfLayouts>\n<layout:nonsense/>\n</layout:listOfLayouts><listOfCompartments>",
    );
const withOddUnit = (text) =>
  text.replace(
    "<listOfCompartments>",
    '<listOfUnitDefinitions><unitDefinition id="u"><listOfUnits><unit kind="avogadro"/></listOfUnits></unitDefinition></listOfUnitDefinitions><listOfCompartments>',
  );
const withWrongTerm = (text) => text.replace('id="k_first"', 'id="k_first" sboTerm="SBO:0000247"');
const undeclared = (text) => text.replace("<ci>k_second</ci>", "<ci>k_missing</ci>");

describe("SBML", () => {
  test("its parts and annotations are read", async () => {
    const reading = await check(sbml());
    expect(reading).toMatchObject({
      format: "SBML",
      version: "L2V4",
      id: "chain",
      name: "A sample chain",
    });
    expect(valuesOf(reading, "Reactions").first).toEqual({
      Equation: "A → B",
      Rate: "cell · k_first · A",
    });
    expect(reading.annotations).toEqual([
      { qualifier: "isVersionOf", subject: "chain", uri: CHAIN.about[0], term: "go:0000278" },
    ]);
  });

  // This also guards the reading of number, severity and line from libSBML's memory.
  test.each([
    [
      "an undeclared compartment",
      'id="B" compartment="cell"',
      'id="B" compartment="nucleus"',
      20601,
    ],
    ["a decimal comma", 'value="2"', 'value="2,5"', 1016],
    ["a repeated id", '<reaction id="second"', '<reaction id="first" ', 10301],
    ["a missing attribute", 'id="B" compartment="cell"', 'id="B" ', 1015],
  ])("%s is refused with its line", async (_, good, bad, code) => {
    const text = sbml().replace(good, bad);
    expect(await refusal(text)).toMatch(
      new RegExp(`^Line ${lineOf(sbml(), good)}: .*\\(SBML rule ${code}\\)`),
    );
  });

  test.each([
    ["a faulty layout", withLayout, /layout is faulty/],
    ["an unknown unit kind", withOddUnit, /20410/],
    ["an SBO term from the wrong branch", withWrongTerm, /10703/],
  ])("%s is a warning, and hides no error", async (_, spoil, warning) => {
    expect(JSON.stringify((await check(spoil(sbml()))).warnings)).toMatch(warning);
    const broken = undeclared(spoil(sbml()));
    expect(await refusal(broken)).toMatch(
      new RegExp(`^Line ${lineOf(broken, "k_missing")}: .*k_missing`),
    );
  });
});

describe("CellML", () => {
  test.each(["1.0", "1.1", "2.0"])("version %s is read", async (version) => {
    const reading = await check(cellml({ version }));
    expect(reading).toMatchObject({ format: "CellML", version, name: "decay", warnings: [] });
    expect(valuesOf(reading, "Equations")).toEqual({
      "main: dx/dt": { Formula: "dx/dt = −0.5 · x" },
    });
  });

  test("an error names its line", async () => {
    expect(await refusal(cellml({ units: "furlong" }))).toMatch(/^Line 5: .*furlong/);
  });

  test("a number with an exponent is a warning in version 1, and an error in version 2", async () => {
    expect((await check(cellml({ rate: "7e-7" }))).warnings).toMatchObject([
      { line: 9, message: /7e-7/ },
    ]);
    expect(await refusal(cellml({ rate: "7e-7", version: "2.0" }))).toMatch(/'cn' element/);
  });
});

describe("NeuroML", () => {
  test("an unknown component is a warning", async () => {
    const reading = await check(
      neuroml('<network id="other"><population id="p" component="absent"/></network>'),
    );
    expect(reading.warnings).toEqual([
      { line: 4, message: "The component 'absent' is not defined in this file" },
    ]);
  });

  test("a missing or repeated id is refused", async () => {
    expect(await refusal(neuroml("", ""))).toBe("Line 1: The neuroml element has no id");
    expect(await refusal(neuroml('<iafCell id="leaky"/>'))).toBe(
      "Line 4: The id 'leaky' is used twice",
    );
  });
});

describe("any file", () => {
  test.each([
    ["gzip", gzipSync(sbml())],
    ["UTF-16", Buffer.from(`\ufeff${sbml()}`, "utf16le")],
    ["a byte-order mark, a blank line and CRLF", `\ufeff\n${sbml()}`.replaceAll("\n", "\r\n")],
    ["an archive that mislabels it", omex({ "run.sedml": "<sedML/>", "data.txt": sbml() })],
    [
      "an archive inside a folder",
      zipOf({ "m/manifest.xml": "<omexManifest/>", "m/a.xml": sbml(), "__MACOSX/m/._a.xml": "x" }),
    ],
  ])("%s makes no difference", async (_, content) => {
    expect((await check(content)).parts).toEqual((await check(sbml())).parts);
  });

  test.each([
    ["a web page", "<!DOCTYPE html>\n<html><body><p>Not found<br></body></html>", /saved web page/],
    ["a table", "a,b\n1,2\n", /not XML/],
    ["other XML", "<sedML/>", /^Line 1: 'sedML' with no namespace is not a model/],
    ["a file cut short", sbml().slice(0, 900), /^Line \d+ is not well-formed/],
    ["a zip with no manifest", zipOf({ "a.xml": sbml(), "b.txt": "b" }), /not a COMBINE archive/],
    ["an archive with no model", omex({ "a.txt": "a" }), /holds no SBML/],
    [
      "an archive with one bad model",
      omex({ "a.xml": sbml(), "b.xml": undeclared(sbml()) }),
      /^b\.xml, line \d+: .*k_missing/,
    ],
    ["a path that leaves the archive", omex({ "../a.xml": sbml() }), /leads out of it/],
    ["a gzip bomb", gzipSync(Buffer.alloc(5_000_000)), /larger than the limit/],
    ["a zip bomb", omex({ "a.xml": new Uint8Array(5_000_000) }), /larger than the limit/],
    ["deep nesting", `<sbml>${"<a>".repeat(500)}`, /nested more than/],
    [
      "nested entities",
      '<!DOCTYPE sbml [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><sbml>&b;</sbml>',
      /undefined entity/,
    ],
  ])("%s is refused", async (_, content, message) => {
    expect(await refusal(content)).toMatch(message);
  });

  test("neither an entity nor an import is ever fetched", async () => {
    const requests = [];
    const server = await serve((request, response) =>
      response.end(String(requests.push(request.url))),
    );
    const entity = sbml().replace(
      "<sbml",
      `<!DOCTYPE sbml [<!ENTITY e SYSTEM "${server.url}/e">]><sbml`,
    );
    expect(await refusal(entity.replace("A sample chain", "&e;"))).toMatch(/undefined entity/);
    const extra = `<import xlink:href="${server.url}/part.cellml"><component name="part" component_ref="main"/></import>`;
    expect((await check(cellml({ version: "1.1", extra }))).warnings[0].message).toMatch(
      /not supplied/,
    );
    server.close();
    expect(requests).toEqual([]);
  });

  test("in an archive, the model that imports the others is the main one", async () => {
    const extra =
      '<import xlink:href="part.cellml"><component name="part" component_ref="main"/></import>';
    const files = {
      "notes.txt": "n",
      "part.cellml": cellml({ version: "1.1" }),
      "top.cellml": cellml({ version: "1.1", extra }),
    };
    expect(await check(omex(files))).toMatchObject({
      member: "top.cellml",
      container: "COMBINE archive",
      warnings: [],
    });
  });

  test("a check that passes its time or memory is ended, and the next one works", async () => {
    const huge = neuroml(
      Array.from({ length: 300_000 }, (_, index) => `<iafCell id="c${index}"/>`).join(""),
    );
    expect(await refusal(huge, { seconds: 0.01 })).toMatch(/within 0.01 seconds/);
    expect(await refusal(huge, { memoryMegabytes: 64 })).toMatch(/within 64 MB/);
    expect((await check(neuroml())).id).toBe("sample_net");
  });
});

describe("comparing", () => {
  test("values are compared, and spelling is not", async () => {
    const older = await check(sbml());
    expect(
      await compareReadings(
        older,
        await check(sbml().replace('value="2"', 'value="2.0"').replaceAll("  ", " ")),
      ),
    ).toEqual([]);
    expect(
      await compareReadings(
        older,
        await check(
          refitted(5).replace(
            '<species id="C"',
            '<species id="D" compartment="cell"/><species id="C"',
          ),
        ),
      ),
    ).toEqual([
      {
        kind: "Parameters",
        id: "k_first",
        change: "changed",
        values: [{ label: "Value", old: "1", new: "5" }],
      },
      {
        kind: "Species",
        id: "D",
        change: "added",
        values: [{ label: "Compartment", old: null, new: "cell" }],
      },
    ]);
  });

  test("another format, or no shared identifiers, is unrelated", async () => {
    const older = await check(sbml());
    expect(await whyUnrelated(older, await check(refitted(5)))).toBeUndefined();
    expect(await whyUnrelated(older, await check(cellml()))).toMatch(/it is CellML/);
    expect(await whyUnrelated(older, await check(OTHER_SBML))).toMatch(/none of its 4 identifiers/);
  });
});
