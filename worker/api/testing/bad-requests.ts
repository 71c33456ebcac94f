import { compareFields } from '../../operations/compare.ts';
import { operationsOf } from '../../operations/evaluate.ts';
import { exampleRequest } from '../../operations/examples.ts';
import { feedbackOptions } from '../../operations/feedback.ts';
import { jsonSchemaOf } from '../../operations/json-schema.ts';
import { channelFields } from '../../operations/read-channels.ts';
import { transmitterFields } from '../../operations/transmitter-side.ts';
import { SCHEMES } from '../../schemes/registry.ts';
import { simulateFields } from '../../simulation/setup/request.ts';
import { ask, json, rayleigh } from '../../testing/requests.ts';
import { anyValue, Dice, mutate, NAMES, TEXTS, toText } from './mutate.ts';

export interface Call {
  readonly method: string;
  readonly path: string;
  readonly body?: string;
}

/** A valid request, and the JSON Schemas of all the fields that its route takes. */
interface Original {
  readonly path: string;
  readonly body: Record<string, unknown>;
  readonly fields: Record<string, unknown>;
  /** For an operation that `verify` grades. */
  readonly graded?: { readonly path: string; readonly operation: string; readonly response: object };
}

const fieldsOf = (...schemas) =>
  Object.assign({}, ...schemas.map((schema) => jsonSchemaOf(schema, 'input').properties));

function originalsOf(scheme): Original[] {
  const { id, parameters } = scheme;
  const graded = (operation, body, fields) => ({
    path: `/v1/${id}/${operation}`,
    body,
    fields,
    graded: { path: `/v1/${id}/verify`, operation, response: ask(id, operation, body) },
  });
  const receiving = fieldsOf(parameters, channelFields, feedbackOptions);
  const sending = fieldsOf(parameters, transmitterFields);
  const simulating = fieldsOf(simulateFields(scheme));
  const comparing = fieldsOf(compareFields, channelFields);
  const sampled = scheme.samples.flatMap(({ parameters: given, ...size }, seed) => {
    const subcarriers = size.subcarriers && { subcarriers: size.subcarriers };
    const channel = { channel: json(rayleigh(seed, size.nr, size.nt, size.subcarriers)), ...subcarriers };
    const feedback = graded('feedback', { ...given, ...channel }, receiving);
    return [
      feedback,
      graded('precoder', { ...given, ...size, feedback: feedback.graded.response.feedback }, sending),
      { path: `/v1/${id}/simulate`, body: { ...given, ...size, snrDb: [8], count: 2 }, fields: simulating },
      { path: '/v1/compare', body: { ...channel, schemes: [{ scheme: id, ...given }] }, fields: comparing },
    ];
  });
  const examples = operationsOf(scheme).map((name) => {
    const special = scheme.operations?.[name];
    const fields = special ? fieldsOf(special.request) : name === 'feedback' ? receiving : sending;
    return graded(name, exampleRequest(scheme, name), fields);
  });
  return [...sampled, ...examples, ...examples];
}

/** A value that the field's schema allows, mostly at its edge. */
function extremeOf(schema, dice: Dice): unknown {
  if (schema.anyOf) return extremeOf(dice.pick(schema.anyOf), dice);
  if (schema.enum) return dice.pick(schema.enum);
  if (schema.type === 'boolean') return dice.oneIn(2);
  if (schema.type === 'array')
    return Array.from({ length: 1 + dice.below(3) }, () => extremeOf(schema.items ?? {}, dice));
  const { minimum = 0, maximum = Number.MAX_SAFE_INTEGER } = schema;
  if (schema.type === 'integer')
    return dice.pick([minimum, maximum, minimum + dice.below(4), minimum + dice.below(9), 64]);
  return schema.type === 'number'
    ? dice.pick([minimum, maximum, 5e-324, 1e-160, 0.5])
    : (schema.const ?? anyValue(dice));
}

function spoil(body, fields, dice: Dice) {
  let spoilt = body;
  do {
    const name = dice.pick(Object.keys(fields));
    spoilt = dice.oneIn(2) ? mutate(spoilt, dice) : { ...spoilt, [name]: extremeOf(fields[name], dice) };
  } while (dice.oneIn(2));
  return spoilt;
}

function exchange({ body, fields, graded: { operation, response } }, dice: Dice) {
  const precision = dice.pick(['double', 'single', 'fixed16']);
  const part = dice.pick(Object.keys(response));
  const answer = dice.oneIn(3) ? { [part]: response[part], feedback: response.feedback ?? null } : response;
  if (dice.oneIn(3)) return { operation, request: spoil(body, fields, dice), response: answer, precision };
  const wrong = { operation, request: body, response: mutate(answer, dice), precision };
  return dice.oneIn(10) ? mutate(wrong, dice) : wrong;
}

const escaped = (text: string): string => encodeURIComponent(text.toWellFormed());
const ODD_ESCAPES = ['%', '%ff', '%00', '%ed%a0%80', '%2f', '..', ';', '%25', 'x'.repeat(2000)];

/** Spoils the envelope rather than the fields. */
function misaddressed({ method, path, body }: Call, fields, dice: Dice): Call {
  const odd = () => (dice.oneIn(2) ? dice.pick(ODD_ESCAPES) : escaped(dice.pick(TEXTS)));
  const name = escaped(dice.pick(dice.oneIn(4) ? NAMES : Object.keys(fields)));
  const at = dice.below(body.length);
  return dice.pick([
    () => ({ method, path: `${path}?${name}=${escaped(toText(anyValue(dice)))}`, body }),
    () => ({ method, path: `${path}?${name}=${odd()}&${odd()}`, body: dice.pick([body, '', '1,2i']) }),
    () => ({ method, path: `${path}?${name}=${'['.repeat(3000)}${']'.repeat(3000)}`, body }),
    () => ({
      method,
      path: `/${path
        .split('/')
        .slice(1)
        .with(dice.pick([1, -1]), odd())
        .join('/')}`,
      body,
    }),
    () => ({ method: dice.pick(['GET', 'PUT', 'DELETE']), path: path + dice.pick(['', '/', `/${odd()}`]) }),
    () => ({ method, path, body: body.slice(0, at) + dice.pick(['', ...'"\\[]{},-e.\0']) + body.slice(at + 1) }),
    () => ({ method, path, body: dice.pick([body.slice(0, at), toText(anyValue(dice))]) }),
  ])();
}

let originals: Original[][] | undefined;

/** A valid request of any scheme and operation, changed until it is wrong or extreme. The seed alone decides it. */
export function badRequest(seed: number): Call {
  originals ??= SCHEMES.map(originalsOf);
  const dice = new Dice(seed);
  const original = dice.pick(dice.pick(originals));
  const { path, body, fields, graded } = original;
  if (dice.oneIn(8)) return misaddressed({ method: 'POST', path, body: toText(body) }, fields, dice);
  if (graded && dice.oneIn(2)) return { method: 'POST', path: graded.path, body: toText(exchange(original, dice)) };
  return { method: 'POST', path, body: toText(spoil(body, fields, dice)) };
}
