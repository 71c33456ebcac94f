// The precoders of a log of reports, such as a file that `beamcheck feedback --output` has saved.

import { checkTransmitted, onAnswer, readPrecoder, rejectionOf, TOLERANCES } from '../../../worker/entry/grading.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import {
  type Body,
  LOCAL_LIMITS,
  type PrecoderPlan,
  planPrecoder,
  readComplex,
  readSetting,
  type Scheme,
  startReading,
} from '../../../worker/entry/operations.ts';
import type { LoggedReport, ReportLog } from '../../suite/logs/log.ts';
import { feedbackOf, withoutBitLayout } from '../../suite/logs/unpack-report.ts';
import type { PrecoderRows } from './precoder-rows.ts';

const CONTEXT = { limits: LOCAL_LIMITS };

/** A table states no sizes, but the precoders in it show them. */
function sizeShown({ precoder }: LoggedReport): Body {
  if (precoder === undefined) return {};
  const [, nt, subcarriers] = readComplex(precoder, 'precoder', startReading({})).shape.toReversed();
  return { nt, subcarriers };
}

function agreesWithLog(plan: PrecoderPlan, { precoder }: LoggedReport): boolean {
  const { cols, re, im } = plan.precoder;
  // A log drops a last column of zeros, which it takes for padding.
  if (precoder === undefined || re.every((part, k) => k % cols < cols - 1 || (part === 0 && im[k] === 0))) return true;
  return !rejectionOf(() =>
    onAnswer(() => checkTransmitted(plan, readPrecoder(precoder, plan.size), TOLERANCES.fixed16)),
  );
}

/** `warn` may be called many times with the same words. */
export function loggedRows(
  scheme: Scheme,
  { reports, stated }: ReportLog,
  flags: Body,
  warn: (message: string) => void,
): PrecoderRows {
  const fields = withoutBitLayout(scheme, { ...sizeShown(reports[0]), ...stated, ...flags });
  if (fields.nt === undefined)
    throw new InputError('nt', 'The file does not say how many transmit antennas there are. Give --nt.');
  const snrOf = ({ snrDb }: LoggedReport): Body => ('snrDb' in scheme.parameters.shape ? { snrDb } : {});
  const { size } = readSetting(scheme, { ...snrOf(reports[0]), ...fields }, CONTEXT);
  return {
    head: { scheme: scheme.id, nt: size.nt },
    count: reports.length,
    row(index) {
      const report = reports[index];
      try {
        const feedback = feedbackOf(scheme, flags, size, report);
        const plan = planPrecoder(scheme, { ...snrOf(report), ...fields, feedback }, CONTEXT);
        for (const warning of plan.reading.warnings) warn(warning);
        if (!agreesWithLog(plan, report)) {
          warn('The file holds other precoders than its feedback gives. Give the parameters with which it was made.');
        }
        return { precoder: plan.precoder };
      } catch (error) {
        if (!(error instanceof InputError && /^(?:feedback|part)/.test(error.field))) throw error;
        throw new InputError(error.field, `Report ${index}: ${error.message}`, error.kind);
      }
    },
  };
}
