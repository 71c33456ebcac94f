import { z } from 'zod';
import { VERSION } from '../messages/version.ts';
import { compareFields } from '../operations/compare.ts';
import type { Body } from '../operations/context.ts';
import { exampleRequest } from '../operations/examples.ts';
import { feedbackOptions } from '../operations/feedback.ts';
import { inspectFields, inspectionFields } from '../operations/inspect.ts';
import { type JsonSchema, jsonSchemaOf } from '../operations/json-schema.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import { channelFields } from '../operations/read-channels.ts';
import { transmitterFields } from '../operations/transmitter-side.ts';
import { complexField } from '../scheme-kit/fields.ts';
import type { Scheme } from '../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../scheme-kit/sources.ts';
import { SCHEMES } from '../schemes/registry.ts';
import { describeCapabilities, describeSchemes } from './catalogue.ts';
import { queryParameters } from './query-parameters.ts';
import { serviceOperations } from './services.ts';

interface Route {
  readonly summary: string;
  readonly request: z.ZodObject;
  readonly response: z.ZodType;
  readonly example: Body;
  readonly takesFile?: boolean;
}

const BINARY = { type: 'string', format: 'binary' };

const warnings = z.array(z.string()).optional().describe('Notes on how the request was read');
const size = { nr: z.int(), nt: z.int(), subcarriers: z.int().optional(), warnings };
const head = { scheme: z.string(), ...size };
const transmitterHead = { ...head, nr: z.int().optional() };
const precoder = complexField('F, Nt × Ns; with subcarriers, [subcarrier][Nt][Ns]');
const feedbackBits = z.int().nullable().describe('The size of the feedback; null if it is not quantised');
const gain = z.union([z.number(), z.array(z.number())]).describe('The power gain; with subcarriers, one for each');

const problemFields = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string().describe('The cause, and what would work'),
  field: z.string().optional().describe('The field at fault'),
  pointer: z.string().optional().describe('The same as a JSON Pointer'),
  maximum: z.number().optional().describe('The largest value of the field that would fit'),
});

function singleOrBatch(shared: z.ZodRawShape, result: z.ZodRawShape): z.ZodType {
  const batch = {
    batchShape: z.array(z.int()),
    results: z.array(z.object(result)).describe('Flat, in row-major order'),
  };
  return z.union([z.object({ ...shared, ...result }), z.object({ ...shared, ...batch })]);
}

function routesFor(scheme: Scheme): Record<string, Route> {
  const parameters = scheme.parameters.shape;
  const routes: Record<string, Route> = {
    feedback: {
      summary: 'The feedback, precoder and gain for a channel',
      request: z.object({ ...parameters, ...channelFields.shape, ...feedbackOptions.shape }),
      response: singleOrBatch(head, {
        feedback: scheme.feedback,
        feedbackBits,
        gain,
        precoder,
        ...scheme.details.shape,
      }),
      example: exampleRequest(scheme, 'feedback'),
      takesFile: true,
    },
    precoder: {
      summary: 'The precoder, from the feedback alone',
      request: z.object({ ...parameters, ...transmitterFields.shape, feedback: scheme.feedback }),
      response: z.object({ ...transmitterHead, precoder }),
      example: exampleRequest(scheme, 'precoder'),
    },
  };
  if (scheme.codebook) {
    routes.codebook = {
      summary: 'Every codeword, and the least distance between two',
      request: z.object({ ...parameters, ...transmitterFields.shape }),
      response: z.object({
        ...transmitterHead,
        size: z.int().describe('The number of codewords'),
        distance: z.enum(['chordal', 'euclidean']),
        minDistance: z.number().nullable(),
        codewords: complexField('[index][Nt][Ns]'),
      }),
      example: exampleRequest(scheme, 'codebook'),
    };
  }
  for (const [name, { summary, request, response, example }] of Object.entries(serviceOperations)) {
    routes[name] = { summary, request: request(scheme), response, example: example(scheme) };
  }
  return { ...routes, ...scheme.operations };
}

const compareRoute: Route = {
  summary: 'Several schemes on one channel, each with its loss against mrt',
  request: z.object({ ...compareFields.shape, ...channelFields.shape }),
  response: singleOrBatch(size, {
    mrtGain: gain,
    results: z.array(
      z.object({
        scheme: z.string(),
        feedback: z.unknown(),
        feedbackBits,
        gain,
        lossDb: z.number().nullable(),
        sgcs: z.number(),
      }),
    ),
  }),
  example: { channel: EXAMPLE_CHANNEL, schemes: [{ scheme: 'sdt' }, { scheme: 'qegt', bits: 4 }, { scheme: 'egt' }] },
  takesFile: true,
};

const inspectRoute: Route = {
  summary: 'What a file of channels holds, and how it is read',
  request: z.object({ ...channelFields.shape, ...inspectFields.shape }),
  response: inspectionFields,
  example: { channel: EXAMPLE_CHANNEL, show: 1 },
  takesFile: true,
};

function responses(schema: JsonSchema, offersColumns = false): object {
  const columns = offersColumns && { 'application/x-npz': { schema: BINARY } };
  return {
    200: { description: 'The answer', content: { 'application/json': { schema }, ...columns } },
    '4XX': { $ref: '#/components/responses/Problem' },
    503: { $ref: '#/components/responses/Problem' },
  };
}

function post(operationId: string, tag: string, { summary, request, response, example, takesFile }: Route): object {
  const json = { schema: { ...jsonSchemaOf(request, 'input'), additionalProperties: false }, example };
  const file = {
    schema: { description: 'A channel file, with the other fields in the query string', ...BINARY },
  };
  const content = { 'application/json': json, ...(takesFile && { 'application/octet-stream': file }) };
  const requestBody = { required: true, content };
  return {
    post: {
      operationId,
      tags: [tag],
      summary,
      ...(takesFile && { parameters: queryParameters(json.schema) }),
      requestBody,
      responses: responses(jsonSchemaOf(response, 'output'), 'format' in request.shape),
    },
  };
}

function get(operationId: string, summary: string, example: object): object {
  return {
    get: { operationId, tags: ['service'], summary, responses: responses({ type: 'object', examples: [example] }) },
  };
}

/** The OpenAPI 3.1 document, from the same zod schemas that check requests. */
export function openApiDocument(): object {
  const schemePaths = SCHEMES.flatMap((scheme) =>
    Object.entries(routesFor(scheme)).map(([name, route]) => [
      `/v1/${scheme.id}/${name}`,
      post(`${scheme.id}-${name}`, scheme.id, route),
    ]),
  );
  const problem = { 'application/problem+json': { schema: jsonSchemaOf(problemFields, 'output') } };
  return {
    openapi: '3.1.0',
    info: {
      title: 'beamcheck',
      version: VERSION,
      description:
        'The reference for limited-feedback MIMO beamforming. Any field may also be given in the query string.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    tags: [
      { name: 'service' },
      ...SCHEMES.map(({ id, summary, source }) => ({ name: id, description: `${summary} Source: ${source}.` })),
    ],
    security: [{}, { token: [] }],
    paths: {
      '/healthz': get('health', 'Whether the service is up', { status: 'ok', version: VERSION }),
      '/v1/schemes': get('schemes', 'Every scheme, with its parameters, source and an example', {
        schemes: describeSchemes().schemes.slice(0, 1),
      }),
      '/v1/capabilities': get('capabilities', 'What this implementation answers', describeCapabilities(DEFAULT_LIMITS)),
      '/v1/compare': post('compare', 'service', compareRoute),
      '/v1/inspect': post('inspect', 'service', inspectRoute),
      ...Object.fromEntries(schemePaths),
    },
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description: 'Needed only where API_TOKEN is set' } },
      responses: { Problem: { description: 'An RFC 9457 problem document', content: problem } },
    },
  };
}
