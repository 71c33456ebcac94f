import { toDb } from '../../link/decibels.ts';
import { permuteAxes } from '../../math/complex-array.ts';
import { jsonSchemaOf } from '../../operations/json-schema.ts';
import { changedFields, isComplexArray } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Scheme, Trial } from '../../scheme-kit/scheme.ts';

function atSnrDb(seen: (snrDb: number, trial: Trial) => number | undefined): (trial: Trial) => Fit {
  return (trial) => {
    const { snrDb } = trial.parameters;
    const other = typeof snrDb === 'number' ? seen(snrDb, trial) : undefined;
    return other === undefined ? undefined : trial.regrade({ request: { snrDb: other } });
  };
}

/** The streams of a scheme whose columns each have norm 1, and which therefore has to share Es itself. */
function streamsSharingEnergy({ scheme, operation, parameters, size, reference }: Trial): number | undefined {
  if (operation !== 'feedback' || !size?.nr) return undefined;
  const link = scheme.link(parameters, { ...size, nr: size.nr });
  if (link.kind !== 'streams' || link.power !== 'split') return undefined;
  const { precoder } = reference();
  return isComplexArray(precoder) ? precoder.shape.at(-1) : undefined;
}

export const SNR_MISTAKES: readonly Mistake[] = [
  {
    id: 'db-for-linear',
    name: 'snrDb used as a linear ratio',
    advice: 'The SNR is 10^(snrDb/10).',
    fits: (trial) => (Number(trial.parameters.snrDb) <= 0 ? 'anything' : atSnrDb(toDb)(trial)),
  },
  {
    id: 'amplitude-db',
    name: 'an SNR of 10^(snrDb/20)',
    advice: 'The SNR is a ratio of powers: 10^(snrDb/10).',
    fits: atSnrDb((snrDb) => snrDb / 2),
  },
  {
    id: 'inverted-snr',
    name: 'the noise variance in place of the SNR',
    advice: 'The SNR is 10^(snrDb/10), and the noise variance 10^(−snrDb/10).',
    fits: atSnrDb((snrDb) => -snrDb),
  },
  {
    id: 'unshared-energy',
    name: 'all of Es on every stream',
    advice: 'The streams share the energy: each has Es/Ns.',
    fits: atSnrDb((snrDb, trial) => {
      const streams = streamsSharingEnergy(trial);
      return streams && snrDb + toDb(streams);
    }),
  },
];

export const PORT_ORDER: Mistake = {
  id: 'port-order',
  name: 'ports numbered along N1 first',
  advice: 'Port numbers run along N2 first: the beam along N1 is the slow factor of the Kronecker product.',
  fits(trial) {
    const { request, parameters, response } = trial;
    const [n1, n2] = [Number(parameters.n1), Number(parameters.n2)];
    if (!(n1 > 1 && n2 > 1)) return undefined;
    /** `step` is the distance between the entries of two neighbouring ports. */
    const inOurOrder = (array: unknown, step: number): unknown => {
      if (!isComplexArray(array) || array.re.length % (n1 * n2 * step) !== 0) return array;
      const shape = [array.re.length / (n1 * n2 * step), n2, n1, step];
      return { ...permuteAxes({ ...array, shape }, [0, 2, 1, 3]), shape: array.shape };
    };
    return trial.regrade({
      request: changedFields(request, ['channel'], (H) => inOurOrder(H, 1)),
      response: changedFields(response, ['precoder', 'codewords'], (W) =>
        inOurOrder(W, isComplexArray(W) ? (W.shape.at(-1) ?? 1) : 1),
      ),
    });
  },
};

function settingMistake(parameter: string, value: unknown): Mistake {
  return {
    id: parameter === 'combiner' ? 'wrong-combiner' : 'wrong-setting',
    name: `${parameter} ${value}, whatever the request says`,
    advice: `Follow the request's ${parameter}, or leave the other values out of the declared capabilities.`,
    fits({ parameters, hasPassed, regrade }) {
      if (parameters[parameter] === undefined) return undefined;
      return parameters[parameter] === value ? hasPassed : regrade({ request: { [parameter]: value } });
    },
  };
}

function ignoredParameter(parameter: string): Mistake {
  return {
    id: 'wrong-setting',
    name: `the default for ${parameter}, whatever the request says`,
    advice: `Follow the request's ${parameter}, or leave its other values out of the declared capabilities.`,
    fits: ({ request, regrade }) =>
      request[parameter] === undefined ? undefined : regrade({ request: { [parameter]: undefined } }),
  };
}

/** For a parameter that is a choice, the mistakes of always using one value; for any other, that of ignoring it. */
export function settingMistakes(scheme: Scheme, operation: string): Mistake[] {
  const { shape } = scheme.operations?.[operation]?.request ?? scheme.parameters;
  return Object.entries(shape).flatMap(([parameter, field]) => {
    const { type, enum: choices = type === 'boolean' ? [true, false] : [] } = jsonSchemaOf(field, 'input');
    const values = [choices].flat();
    if (values.length === 0) return field.safeParse(undefined).success ? [ignoredParameter(parameter)] : [];
    return values.map((value) => settingMistake(parameter, value));
  });
}
