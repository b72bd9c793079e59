// npm run bench [-- NAME [PATH]], or -- PEER_FOLDER. docs/performance.md says what each measures.
import { archiveImport } from "./datasets";
import { againstPeer } from "./peer";
import { atScale } from "./scale";
import { genomes, shortSequences } from "./sequences";
import { stalls } from "./stalls";
import { waiting } from "./waiting";

const BENCHMARKS = {
  short: shortSequences,
  genomes,
  datasets: archiveImport,
  scale: atScale,
  waiting,
  stalls,
};

const [name, path] = process.argv.slice(2);
if (name === undefined) {
  await shortSequences();
  await genomes();
} else await (Object.hasOwn(BENCHMARKS, name) ? BENCHMARKS[name](path) : againstPeer(name));
