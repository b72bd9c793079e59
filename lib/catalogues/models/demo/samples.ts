import type { SampleModel } from "./sample-sbml";

const WEST_NILE_VIRUS = "http://identifiers.org/taxonomy/11082";

export const TRANSMISSION: SampleModel = {
  id: "sample_transmission",
  name: "Sample: virus transmission between mosquitoes and birds",
  about: [WEST_NILE_VIRUS, "urn:miriam:obo.go:GO%3A0016032"],
  species: { Larvae: 5000, Mosquitoes: 1000, Carriers: 5, Birds: 200, Infected: 0, Recovered: 0 },
  reactions: {
    hatching: { from: ["Larvae"], to: ["Mosquitoes"], rate: 0.07 },
    uptake: { from: ["Mosquitoes"], to: ["Carriers"], by: ["Infected"], rate: 0.0004 },
    bite: { from: ["Birds"], to: ["Infected"], by: ["Carriers"], rate: 0.002 },
    recovery: { from: ["Infected"], to: ["Recovered"], rate: 0.2 },
  },
};

export const TRANSMISSION_REFITTED: SampleModel = {
  ...TRANSMISSION,
  reactions: {
    ...TRANSMISSION.reactions,
    recovery: { from: ["Infected"], to: ["Recovered"], rate: 0.16 },
    waning: { from: ["Recovered"], to: ["Birds"], rate: 0.003 },
  },
};

export const REPLICATION: SampleModel = {
  id: "sample_replication",
  name: "Sample: viral replication in a host cell",
  about: [WEST_NILE_VIRUS, "http://identifiers.org/GO:0019079"],
  species: { Virion: 10, Genome: 0, Replicase: 0, Capsid: 0, Progeny: 0 },
  reactions: {
    entry: { from: ["Virion"], to: ["Genome"], rate: 0.5 },
    translation: { from: [], to: ["Replicase", "Capsid"], by: ["Genome"], rate: 2 },
    copying: { from: [], to: ["Genome"], by: ["Replicase"], rate: 0.1 },
    assembly: { from: ["Genome", "Capsid"], to: ["Progeny"], rate: 0.01 },
  },
};

export const INTERFERON: SampleModel = {
  id: "sample_interferon",
  name: "Sample: the interferon response",
  about: ["https://identifiers.org/go/GO:0060337"],
  species: { Sensor: 1, Active: 0, Interferon: 0 },
  reactions: {
    sensing: { from: ["Sensor"], to: ["Active"], rate: 0.3 },
    secretion: { from: [], to: ["Interferon"], by: ["Active"], rate: 1.2 },
    decay: { from: ["Interferon"], to: [], rate: 0.1 },
  },
};

export const LIFE_CYCLE: SampleModel = {
  id: "sample_life_cycle",
  name: "Sample: the life cycle of a mosquito",
  about: ["http://identifiers.org/taxonomy/7175", "http://identifiers.org/GO:0002164"],
  species: { Eggs: 2000, Larvae: 0, Pupae: 0, Adults: 20 },
  reactions: {
    laying: { from: [], to: ["Eggs"], by: ["Adults"], rate: 12 },
    hatching: { from: ["Eggs"], to: ["Larvae"], rate: 0.5 },
    pupation: { from: ["Larvae"], to: ["Pupae"], rate: 0.1 },
    emergence: { from: ["Pupae"], to: ["Adults"], rate: 0.4 },
    death: { from: ["Adults"], to: [], rate: 0.08 },
  },
};

export const DRYING_POND_CELLML = `<?xml version="1.0" encoding="UTF-8"?>
<model name="sample_drying_pond" xmlns="http://www.cellml.org/cellml/2.0#">
  <component name="pond">
    <variable name="time" units="dimensionless"/>
    <variable name="depth" units="dimensionless" initial_value="40"/>
    <variable name="evaporation" units="dimensionless" initial_value="0.03"/>
    <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><eq/>
        <apply><diff/><bvar><ci>time</ci></bvar><ci>depth</ci></apply>
        <apply><minus/><apply><times/><ci>evaporation</ci><ci>depth</ci></apply></apply>
      </apply>
    </math>
  </component>
</model>
`;
