// Error rates and channel models.

export { ARRAYS, type ChannelSpec, CORRELATIONS, isCdl, MODELS, STEERINGS } from '../link/channel-models/spec.ts';
export { lagrange } from '../simulation/crossing.ts';
export { type Drawing, drawFields, planDrawing, seededChannels } from '../simulation/draw-channels.ts';
export { mergeShards } from '../simulation/merge.ts';
export { type Point, resultFields, type SimulationResult } from '../simulation/result.ts';
export { type Fade, STREAMS } from '../simulation/setup/channels.ts';
export { type ModelFields, modelFields, readModel } from '../simulation/setup/model-request.ts';
export { type Plan, planSimulation, type Sample } from '../simulation/setup/plan.ts';
export { MOST_POINTS } from '../simulation/setup/request.ts';
export { answerSimulate, Simulation } from '../simulation/simulation.ts';
export { defaultCount, simulationCost } from '../simulation/work.ts';
