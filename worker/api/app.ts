import { type Context, Hono } from 'hono';
import { VERSION } from '../messages/version.ts';
import { compareFields, lazyCompare } from '../operations/compare.ts';
import { warningsField } from '../operations/context.ts';
import { evaluate, requireOperation } from '../operations/evaluate.ts';
import { planFeedback } from '../operations/feedback.ts';
import { feedbackColumns } from '../operations/feedback-columns.ts';
import { feedbackJson } from '../operations/feedback-json.ts';
import { channelArray, describeInspection, inspectFields, planInspection } from '../operations/inspect.ts';
import type { Limits } from '../operations/limits.ts';
import { channelFields } from '../operations/read-channels.ts';
import { findScheme } from '../schemes/registry.ts';
import { answering } from './answering.ts';
import { describeCapabilities, describeSchemes, routesOf } from './catalogue.ts';
import { gate } from './gate.ts';
import { openApiDocument } from './openapi.ts';
import { pages } from './pages.ts';
import { problem, problemFor } from './problem.ts';
import { parseRequest } from './read-request.ts';
import { fixedJson, sendJson, sendNpz, sendParts } from './send.ts';
import { serviceOperations } from './services.ts';
import { settingsOf } from './settings.ts';

const limitsOf = (c: Context): Limits => settingsOf(c.env).limits;
const schemes = fixedJson(describeSchemes);
const openApi = fixedJson(openApiDocument);

export const app = new Hono();

app.use(gate);

app.get('/healthz', (c) => c.json({ status: 'ok', version: VERSION }));
app.get('/openapi.json', (c) => openApi(c, limitsOf(c)));
app.get('/v1/schemes', (c) => schemes(c, limitsOf(c)));
app.get('/v1/capabilities', (c) => c.json(describeCapabilities(limitsOf(c))));

app.post('/v1/compare', (c) =>
  answering(c, (received, limits) => {
    const { body, context } = parseRequest(received, limits, [compareFields, channelFields]);
    return sendJson(c, lazyCompare(body, context), limits);
  }),
);

app.post('/v1/inspect', (c) =>
  answering(c, (received, limits) => {
    const { body, context } = parseRequest(received, limits, [inspectFields, channelFields]);
    const plan = planInspection(body, context);
    if (body.format !== 'npz') return sendJson(c, { whole: describeInspection(plan) }, limits);
    const arrays = { channel: channelArray(plan.channels), ...warningsField(plan) };
    return sendNpz(c, arrays, limits);
  }),
);

app.post('/v1/:scheme/feedback', (c) =>
  answering(c, (received, limits) => {
    const scheme = findScheme(c.req.param('scheme'));
    const { body, context } = parseRequest(received, limits, [scheme.parameters, channelFields]);
    const plan = planFeedback(scheme, body, context);
    if (body.format === 'npz') return sendNpz(c, feedbackColumns(plan), limits);
    return sendParts(c, feedbackJson(plan), limits);
  }),
);

app.post('/v1/:scheme/:operation', (c) =>
  answering(c, (received, limits) => {
    const scheme = findScheme(c.req.param('scheme'));
    const operation = c.req.param('operation');
    requireOperation(scheme, operation, routesOf(scheme));
    const { body, context } = parseRequest(received, limits);
    const whole =
      serviceOperations[operation]?.answer(scheme, body, context) ?? evaluate(scheme, operation, body, context);
    return sendJson(c, { whole }, limits);
  }),
);

app.on(['GET', 'PUT', 'PATCH', 'DELETE'], ['/v1/compare', '/v1/inspect', '/v1/:scheme/:operation'], (c) => {
  c.header('Allow', 'POST');
  return problem(c, 405, 'This route takes POST, with a JSON object or a channel file as the body.');
});

app.route('/', pages);

app.notFound((c) => problem(c, 404, 'There is no such route. /openapi.json lists them.'));
app.onError(problemFor);
