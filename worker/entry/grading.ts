// Verdicts and diagnoses.

export {
  CHOICE_RULES,
  ChoiceMeter,
  type ChoiceRule,
  isJudgedFree,
  NOMINAL_SNR_DB,
  type RatedReport,
  rateCurve,
  snrDbFor,
} from '../grading/choice-meter.ts';
export { suspectOf, suspectSchema } from '../grading/diagnosis/catalogue.ts';
export { channelQuestion } from '../grading/diagnosis/trial.ts';
export { answerVerify } from '../grading/diagnosis/verify.ts';
export { diagnoseRun, type Explanation } from '../grading/diagnosis/whole-run/diagnose-run.ts';
export type { Observation } from '../grading/diagnosis/whole-run/sample.ts';
export { grade } from '../grading/grade.ts';
export { readAnswer, readLegalAnswer } from '../grading/judge-feedback.ts';
export { checkTransmitted } from '../grading/judge-transmitter.ts';
export { answerReading, onAnswer, readPrecoder } from '../grading/read-answer.ts';
export { checkOrthonormal } from '../scheme-kit/judging/checks.ts';
export { FAILURE_KINDS, Rejection, rejectionOf } from '../scheme-kit/judging/rejection.ts';
export { isGoodEnough, PRECISIONS, type Precision, TOLERANCES, type Tolerance } from '../scheme-kit/tolerance.ts';
