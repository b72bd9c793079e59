// Invented model files, and calls that upload them.
import { strToU8, zipSync } from "fflate";
import { sampleSbml } from "#catalogues/models/demo/sample-sbml";

export const CHAIN = {
  id: "chain",
  name: "A sample chain",
  about: ["urn:miriam:obo.go:GO%3A0000278"],
  species: { A: 1, B: 0, C: 0 },
  reactions: {
    first: { from: ["A"], to: ["B"], rate: 1 },
    second: { from: ["B"], to: ["C"], rate: 2 },
  },
};

export const sbml = (changes = {}) => sampleSbml({ ...CHAIN, ...changes });

/** The same chain with another first rate. */
export const refitted = (rate) =>
  sbml({ reactions: { ...CHAIN.reactions, first: { from: ["A"], to: ["B"], rate } } });

export const OTHER_SBML = sbml({
  id: "other",
  name: "Another sample",
  species: { X: 1, Y: 0 },
  reactions: { flip: { from: ["X"], to: ["Y"], rate: 1 } },
});

export function cellml({
  version = "1.0",
  rate = "0.5",
  units = "dimensionless",
  extra = "",
} = {}) {
  const namespace = `http://www.cellml.org/cellml/${version}#`;
  return `<?xml version="1.0"?>
<model name="decay" xmlns="${namespace}" xmlns:cellml="${namespace}" xmlns:xlink="http://www.w3.org/1999/xlink">${extra}
  <component name="main">
    <variable name="t" units="dimensionless"/>
    <variable name="x" units="${units}" initial_value="10"/>
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><eq/>
        <apply><diff/><bvar><ci>t</ci></bvar><ci>x</ci></apply>
        <apply><times/><apply><minus/><cn cellml:units="dimensionless">${rate}</cn></apply><ci>x</ci></apply>
      </apply>
    </math>
  </component>
</model>`;
}

export const neuroml = (
  inside = "",
  id = ' id="sample_net"',
) => `<neuroml xmlns="http://www.neuroml.org/schema/neuroml2"${id}>
  <iafCell id="leaky" thresh="-55mV" reset="-70mV"/>
  <network id="net"><population id="cells" component="leaky" size="3"/></network>
  ${inside}
</neuroml>`;

export const zipOf = (files) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [
          name,
          typeof content === "string" ? strToU8(content) : content,
        ]),
      ),
    ),
  );

/** The manifest calls every file plain text, and names the first its master. */
export function omex(files) {
  const contents = Object.keys(files).map(
    (name, index) => `<content location="./${name}" format="text/plain" master="${index === 0}"/>`,
  );
  const manifest = `<omexManifest xmlns="http://identifiers.org/combine.specifications/omex-manifest">${contents.join("")}</omexManifest>`;
  return zipOf({ "manifest.xml": manifest, ...files });
}

export function formOf(content, fields = {}, name = "model.xml") {
  const form = new FormData();
  if (content !== undefined) form.set("file", new File([content], name));
  for (const [field, values] of Object.entries(fields))
    for (const value of [values].flat()) form.append(field, value);
  return form;
}

export const upload = (client, content = sbml(), fields = {}) =>
  client.create("/models/", formOf(content, fields));

export const revise = (client, model, content, fields = {}) =>
  client.post(`${model["@id"]}@@revise`, formOf(content, { comment: "Refitted", ...fields }));

export const act = (client, model, action, body = {}) =>
  client.post(`${model["@id"]}@@${action}`, body);
