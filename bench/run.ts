// npm run bench [-- NAME [PATH]]. docs/performance.md says what each one measures.
import { archiveImport } from "./datasets";
import { genomes, shortSequences } from "./sequences";

const BENCHMARKS = { short: shortSequences, genomes, datasets: archiveImport };

const [name, path] = process.argv.slice(2);
if (name === undefined) {
  await shortSequences();
  await genomes();
} else await BENCHMARKS[name](path);
