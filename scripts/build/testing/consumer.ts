// Compiled and run against the installed package.
import {
  compare,
  evaluate,
  feedback,
  feedbackBatch,
  InputError,
  listSchemes,
  loadVectors,
  precoder,
  simulate,
  type Verdict,
  verify,
} from 'beamcheck';

const gain: number | number[] = feedback('sdt', { channel: [[1, 3, 2]] }).gain;
const [{ scheme, operation, request }] = loadVectors();
const { verdict }: Verdict = verify(scheme, { operation, request, response: evaluate(scheme, operation, request) });
const points: number = simulate('sdt', { snrDb: [0, 5], count: 10 }).points.length;
let field = '';
try {
  // @ts-expect-error: the types know that a channel is required
  feedback('sdt', {});
} catch (error) {
  if (error instanceof InputError) field = error.field;
}

interface Index {
  index: number;
}
interface Request {
  bits: number;
  nt: number;
  channel: number[][];
  feedback: Index;
}
interface Exchange {
  request: Request;
  response: Index;
}

/** Only compiled: every call takes a value whose type is an interface, and a literal with any parameter. */
export function takesInterfaces(given: Request, exchange: Exchange): void {
  for (const call of [feedback, feedbackBatch, precoder, simulate]) call('qegt', given);
  evaluate('qegt', 'feedback', given);
  compare(given);
  verify('qegt', exchange);
  feedback('qegt', { bits: 2, channel: given.channel });
  precoder('qegt', { bits: 2, nt: 2, feedback: given.feedback });
  // @ts-expect-error: a request is an object
  simulate('qegt', 'bits');
}

console.log(JSON.stringify({ gain, verdict, points, field, first: listSchemes()[0].id }));
