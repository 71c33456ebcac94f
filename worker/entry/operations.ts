// The schemes, and their answers without HTTP.

export { describeSchemes, routesOf } from '../api/catalogue.ts';
export { answerCompare } from '../operations/compare.ts';
export {
  type Contender,
  contender,
  entryOf,
  lossAgainst,
  needsSubcarriers,
  type Outcome,
} from '../operations/contenders.ts';
export { type Body, type Context, startReading } from '../operations/context.ts';
export { doubtSnr, isInAbsoluteUnits } from '../operations/doubt.ts';
export { evaluate, readOperationRequest } from '../operations/evaluate.ts';
export {
  type FeedbackPlan,
  type FeedbackWork,
  feedbackHead,
  feedbackResult,
  isWanted,
  planFeedback,
} from '../operations/feedback.ts';
export { columnLabels, fillColumns } from '../operations/feedback-columns.ts';
export { channelArray, describeInspection, type InspectPlan, planInspection } from '../operations/inspect.ts';
export { type JsonSchema, jsonSchemaOf } from '../operations/json-schema.ts';
export { DEFAULT_LIMITS, LOCAL_LIMITS } from '../operations/limits.ts';
export { type Parameters, withDefaults } from '../operations/parameters.ts';
export { type Channels, channelAt, readChannels } from '../operations/read-channels.ts';
export {
  fieldKinds,
  parseTypedValue,
  readComplex,
  readFields,
  refuseUnknown,
  requireRecord,
} from '../operations/read-fields.ts';
export { fileOptionsOf, readingFields } from '../operations/reading-fields.ts';
export { toJson } from '../operations/to-json.ts';
export {
  type PrecoderPlan,
  planCodebook,
  planPrecoder,
  readFeedback,
  readSetting,
} from '../operations/transmitter-side.ts';
export { parseTypedField, TEXT_FIELDS } from '../operations/typed-fields.ts';
export { FEATURES, type Feature, featuresOf, featuresUsed } from '../scheme-kit/features.ts';
export { snrDbField } from '../scheme-kit/fields.ts';
export type {
  Answer,
  ChannelSize,
  Precoder,
  Receiver,
  Sample,
  Scheme,
  Transmitter,
  TransmitterSize,
  Values,
  Variant,
} from '../scheme-kit/scheme.ts';
export { requireFiniteSnr } from '../scheme-kit/search/objective.ts';
export {
  type AxisValue,
  type Bounds,
  type Draw,
  drawFrom,
  givenParameters,
  type Setting,
  type TableSearch,
} from '../scheme-kit/space.ts';
export { findScheme, SCHEMES } from '../schemes/registry.ts';
export { unpack } from '../schemes/wifi/packing.ts';
export { precoderOf } from '../schemes/wifi/report.ts';
