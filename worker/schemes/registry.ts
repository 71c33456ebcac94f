import { InputError } from '../messages/input-error.ts';
import { didYouMean } from '../messages/nearest-name.ts';
import { quoted } from '../messages/wording.ts';
import type { Scheme } from '../scheme-kit/scheme.ts';
import { lteDownlink } from './3gpp/lte-downlink.ts';
import { nrType1 } from './3gpp/nr-type1.ts';
import { nrType1Multipanel } from './3gpp/nr-type1-multipanel.ts';
import { nrUplink } from './3gpp/nr-uplink.ts';
import { bitAllocation } from './bit-allocation/bit-allocation.ts';
import { egt } from './equal-gain/egt.ts';
import { mrt } from './equal-gain/mrt.ts';
import { qegt } from './equal-gain/qegt.ts';
import { sdt } from './equal-gain/sdt.ts';
import { fullRate } from './full-rate/full-rate.ts';
import { meanFeedback } from './mean-feedback/mean-feedback.ts';
import { nrEtype2 } from './nr-type2/nr-etype2.ts';
import { nrType2 } from './nr-type2/nr-type2.ts';
import { ofdmClustering } from './ofdm/clustering.ts';
import { ofdmDifferential } from './ofdm/differential.ts';
import { ofdmInterpolation } from './ofdm/interpolation.ts';
import { grassmannian } from './packings/grassmannian.ts';
import { ownCodebook } from './packings/own-codebook.ts';
import { svd } from './svd/svd.ts';
import { wifi } from './wifi/wifi.ts';

export const SCHEMES: readonly Scheme[] = [
  sdt,
  mrt,
  egt,
  qegt,
  bitAllocation,
  grassmannian,
  ownCodebook,
  svd,
  meanFeedback,
  fullRate,
  ofdmDifferential,
  ofdmClustering,
  ofdmInterpolation,
  lteDownlink,
  nrUplink,
  nrType1,
  nrType1Multipanel,
  nrType2,
  nrEtype2,
  wifi,
];

export function findScheme(id: string, field = 'scheme'): Scheme {
  const scheme = SCHEMES.find((candidate) => candidate.id === id);
  if (scheme) return scheme;
  const ids = SCHEMES.map((candidate) => candidate.id);
  const message = `There is no scheme ${quoted(id)}.${didYouMean(id, ids)} The schemes are ${ids.join(', ')}.`;
  throw new InputError(field, message, 'not-found');
}
