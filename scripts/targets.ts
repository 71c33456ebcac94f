// `npm run vectors` then enters the new targets in the manifest.
import { writeTargets } from '../conformance/cases/write-vectors.ts';

writeTargets();
