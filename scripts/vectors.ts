import { writeVectors } from '../conformance/cases/write-vectors.ts';

writeVectors(process.argv.slice(2));
