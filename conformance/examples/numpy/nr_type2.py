"""`nr-type2`: docs/schemes/nr-type2.md."""

import math

import numpy as np

from combining import TIE, Codebook, nearest, quotient, ranking, scheme
from numerics import TURN, Array, Fields, Scheme, complex_array, index_bits, phase, phasor, power, real, round_half

WIDEBAND = real([0, *(2 ** ((k - 7) / 2) for k in range(1, 8))])
SUBBAND = real([math.sqrt(0.5), 1])
TURNS = real([0, 1, -1, 2, -2, 3, -3]) * (math.pi / 16)


def codebook_of(request: Fields, subbands: int | None) -> Codebook:
    beams, has_amplitudes = request.get("beams", 2), request.get("subbandAmplitude", False)
    width = 2 * beams

    def alphabets(report: Fields) -> tuple[Array, Array]:
        """For each [layer][2L]: the number of phases, and whether it has a subband amplitude."""
        i14 = np.reshape(report["i14"], (-1, width))
        is_strongest = np.arange(width) == np.reshape(report["i13"], (-1, 1))
        places = np.argsort(np.argsort(-(i14 + is_strongest), kind="stable"))
        is_sent = (i14 > 0) & ~is_strongest
        is_fine = is_sent & (places <= ((5 if beams == 4 else 3) if has_amplitudes else width))
        return np.where(is_fine, request.get("pskSize", 4), np.where(is_sent, 4, 1)), is_fine & has_amplitudes

    def coefficients(report: Fields) -> Array:
        counts, _ = alphabets(report)
        i21 = np.reshape(report["i21"], (-1, *counts.shape))
        i22 = np.reshape(report.get("i22", np.ones_like(i21)), i21.shape)
        wideband = WIDEBAND[np.reshape(report["i14"], counts.shape)]
        return complex_array(wideband * SUBBAND[i22] * phasor(TURN * i21 / counts))

    def bits(report: Fields) -> int:
        counts, has_amplitude = alphabets(report)
        each_subband = int(np.log2(counts).sum() + has_amplitude.sum())
        return int(len(counts) * (index_bits(width) + 3 * (width - 1)) + (subbands or 1) * each_subband)

    def quantise(targets: Array) -> Fields:
        layers = np.arange(targets.shape[1])
        powers = power(targets).sum(axis=0)
        i13 = ranking(powers)[:, 0]
        i14 = nearest(WIDEBAND, np.sqrt(quotient(powers, powers[layers, i13][:, None])))
        i14[layers, i13] = 7
        counts, has_amplitude = alphabets({"i13": i13, "i14": i14})
        ratios = quotient(targets, targets[:, layers, i13][..., None])
        i22 = np.where(has_amplitude, nearest(SUBBAND, quotient(np.abs(ratios), WIDEBAND[i14])), 1)

        step = TURN / real(counts)
        choices = round_half((phase(ratios) + TURNS[:, None, None, None]) / step, TIE) % real(counts)
        fits = power((WIDEBAND[i14] * SUBBAND[i22] * phasor(-choices * step) * ratios).sum(axis=-1))
        best = ranking(fits.transpose(1, 2, 0))[None, :, :, :1]
        i21 = np.take_along_axis(np.asarray(choices, int), best, axis=0)[0]
        if not subbands:
            i21, i22 = i21[0], i22[0]
        return {"i13": i13, "i14": i14, "i21": i21, **({"i22": i22} if has_amplitudes else {})}

    return Codebook(beams, 2, coefficients, bits, quantise)


SCHEMES: dict[str, Scheme] = {"nr-type2": scheme(codebook_of)}
