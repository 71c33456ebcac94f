import { asStack, page, readPage, type Stack, zeros } from '../../math/matrix.ts';
import { bestIndex } from '../../math/ties.ts';
import type { Answer } from '../../scheme-kit/scheme.ts';
import type { Objective } from '../../scheme-kit/search/objective.ts';
import { checkChoice, identifyCodeword, scoreAll } from '../../scheme-kit/search/search.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { inCluster } from './clusters.ts';

/** How both baselines choose: each cluster takes the best codeword on one of its subcarriers. */
interface CodewordChoice {
  readonly codewords: Stack;
  readonly objective: Objective;
  /** That subcarrier, for each cluster. */
  readonly representatives: readonly number[];
}

export function chooseCodewords({ codewords, objective, representatives }: CodewordChoice, channel: Stack): number[] {
  const H = zeros(channel.rows, channel.cols);
  const scores = new Float64Array(codewords.pages);
  return representatives.map((k) =>
    bestIndex(scoreAll(objective, objective.prepare(readPage(channel, k, H)), codewords, scores)),
  );
}

/** The answer's indices, or those that its precoder stands for, and the largest loss among them. */
export function judgeCodewords(
  { codewords, objective, representatives }: CodewordChoice,
  channel: Stack,
  { feedback, precoder }: Answer<{ readonly indices: readonly number[] }>,
  tolerance: Tolerance,
): { indices: number[]; lossDb: number } {
  const found = { indices: [] as number[], lossDb: 0 };
  for (const [cluster, k] of representatives.entries()) {
    inCluster(cluster, () => {
      const H = objective.prepare(page(channel, k));
      const index =
        feedback?.indices[cluster] ??
        identifyCodeword(page(asStack(precoder), k), codewords, scoreAll(objective, H, codewords), tolerance);
      const field = feedback ? `feedback.indices[${cluster}]` : 'precoder';
      found.lossDb = Math.max(found.lossDb, checkChoice(objective, H, codewords, index, tolerance, field));
      found.indices.push(index);
    });
  }
  return found;
}
