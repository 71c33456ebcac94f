// The pairs are read from the stored requests, so this holds whatever the generator believes that it has covered.

import { expect, it } from 'vitest';
import { Random } from '../../worker/link/random.ts';
import { drawFrom, givenParameters } from '../../worker/scheme-kit/space.ts';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { channelSize } from '../suite/runner/capabilities.ts';
import { storedCases } from '../suite/runner/select.ts';
import { receiverFor } from '../suite/vectors/draw-request.ts';
import { pairsOf } from './kit/cover.ts';

it.for(SCHEMES.map((scheme) => [scheme.id, scheme]))(
  '%s has a vector for every pair of values in its space',
  ([id, scheme]) => {
    const vectors = storedCases().filter((each) => each.id.startsWith(`${id}/feedback/space/`));
    const covered = new Set(
      vectors.flatMap(({ request }) => pairsOf({ ...channelSize(request), ...request, channel: 0 })),
    );
    const random = new Random(11);
    const missing = Array.from({ length: 300 }, () => drawFrom(scheme.space, random))
      .filter((each) => each !== undefined)
      .flatMap(({ drawn: setting, picks }) => {
        const fields = {
          ...givenParameters(setting),
          nr: setting.nr,
          nt: setting.nt,
          subcarriers: setting.subcarriers,
        };
        const sent = Object.entries(picks).filter(([axis, value]) => value !== undefined && fields[axis] === value);
        const pairs = pairsOf(Object.fromEntries(sent)).filter((pair) => !covered.has(pair));
        return pairs.length > 0 && receiverFor(scheme, setting) ? pairs : [];
      });
    expect([...new Set(missing)].slice(0, 10)).toEqual([]);
  },
);
