"""`nr-etype2`: docs/schemes/nr-etype2.md."""

import math

import numpy as np

from combining import TIE, Codebook, nearest, quotient, ranking, scheme, subset_index, subsets
from numerics import TURN, Array, Fields, Scheme, complex_array, index_bits, phase, phasor, power, real, round_half

# L, 1/p for ranks 1 and 2, 1/p for ranks 3 and 4, and β.
COMBINATIONS = {
    1: (2, 4, 8, 0.25), 2: (2, 4, 8, 0.5), 3: (4, 4, 8, 0.25), 4: (4, 4, 8, 0.5),
    5: (4, 4, 4, 0.75), 6: (4, 2, 4, 0.5), 7: (6, 4, 0, 0.5), 8: (6, 4, 0, 0.75),
}
REFERENCES = real([2 ** ((k - 15) / 4) for k in range(16)])
AMPLITUDES = real([2 ** ((k - 7) / 2) for k in range(8)])


def turned_towards(guide: Array, targets: Array) -> Array:
    products = (guide.conj() * targets).sum(axis=-1, keepdims=True)
    return targets * phasor(-phase(products) * real(np.abs(products) > TIE))


class Configuration:
    def __init__(self, request: Fields, subbands: int) -> None:
        self.beams, low, high, beta = COMBINATIONS[request.get("paramCombination", 1)]
        ratio = request.get("pmiSubbandsPerCqiSubband", 1)
        self.subbands, self.width = subbands, 2 * self.beams
        self.tap_counts = [math.ceil(subbands / (share * ratio)) for share in (low, low, high, high) if share]
        self.budget = math.ceil(beta * self.width * self.tap_counts[0])
        steps = np.outer(range(subbands), range(subbands)) % subbands
        self.waves = phasor(TURN * steps / subbands)  # [subband][tap]

    def windows(self, streams: int) -> Array:
        """For each i15, the taps beside 0 that may be chosen."""
        if self.subbands <= 19:
            return np.arange(1, self.subbands)[None]
        span = 2 * self.tap_counts[streams - 1]
        taps, i15 = np.arange(1, span), np.arange(span)[:, None]
        return np.where((i15 > 0) & (taps >= i15), taps + self.subbands - span, taps)

    def coefficients(self, report: Fields) -> Array:
        streams = len(report["i16"])
        window, count = self.windows(streams)[report.get("i15", 0)], self.tap_counts[streams - 1]
        taps = [[0, *window[list(subsets(len(window), count - 1)[i16])]] for i16 in report["i16"]]
        references = REFERENCES[np.repeat(report["i23"], self.beams, axis=-1)][:, None]
        values = references * AMPLITUDES[np.asarray(report["i24"])] * phasor(TURN / 16 * np.asarray(report["i25"]))
        return complex_array(self.waves[:, taps].swapaxes(0, 1) @ (values * real(report["i17"]))).swapaxes(0, 1)

    def bits(self, report: Fields) -> int:
        streams, count, _ = np.shape(report["i17"])
        windows, choices = self.windows(streams).shape
        ones = int(np.sum(report["i17"]))
        strongest = index_bits(ones if streams == 1 else self.width)
        each_layer = index_bits(math.comb(choices, count - 1)) + self.width * count + 4 + strongest
        return int(index_bits(windows) + streams * each_layer + 7 * (ones - streams))

    def compress(self, targets: Array) -> tuple[int, Array, Array, list[list[int]]]:
        """i15, each layer's taps, its coefficients on them, and the places of those it keeps, the strongest first."""
        streams = targets.shape[1]
        spectra = self.waves.conj() @ targets.swapaxes(0, 1)  # [layer][tap][2L]
        peaks = ranking(power(spectra).reshape(streams, -1))[:, :1] // self.width
        layers = np.arange(streams)[:, None]
        spectra = spectra[layers, (np.arange(self.subbands) + peaks) % self.subbands]

        tap_powers = power(spectra).sum(axis=-1)
        windows, count = self.windows(streams), self.tap_counts[streams - 1]
        chosen = np.zeros((len(windows), streams, count), int)
        for i15, window in enumerate(windows if count > 1 else windows[:0]):
            chosen[i15, :, 1:] = window[np.sort(ranking(tap_powers[:, window])[:, :count - 1])]
        i15 = int(ranking(tap_powers[layers, chosen].sum(axis=(1, 2)))[0])

        values = spectra[layers, chosen[i15]].reshape(streams, -1)
        powers = power(values)
        kept = [[int(strongest)] for strongest in ranking(powers[:, :self.width])[:, 0]]
        is_worth = (powers > powers[layers, kept] / 512).tolist()
        left = 2 * self.budget - streams
        for candidate in ranking(powers.ravel()).tolist():
            layer, place = divmod(candidate, powers.shape[1])
            if left and is_worth[layer][place] and place != kept[layer][0] and len(kept[layer]) < self.budget:
                kept[layer].append(place)
                left -= 1
        return i15, chosen[i15], values, kept

    def presence(self, values: Array, kept: list[list[int]]) -> Array:
        present = np.zeros(values.shape, int)
        for layer, places in enumerate(kept):
            present[layer, places] = 1
        return present.reshape(len(kept), -1, self.width)

    def rounded(self, i15: int, taps: Array, values: Array, kept: list[list[int]]) -> Fields:
        streams = len(kept)
        layers, strongest = np.arange(streams), [places[0] for places in kept]
        i17 = self.presence(values, kept)
        ratios = quotient(values, values[layers, strongest][:, None]).reshape(i17.shape) * real(i17)
        ratios[layers, 0, strongest] = 1
        sizes = np.abs(ratios)
        i23 = np.maximum(1, nearest(REFERENCES, sizes.reshape(streams, -1, 2, self.beams).max(axis=(1, 3))))
        window = self.windows(streams)[i15]
        return {
            "i15": i15,
            "i16": [subset_index(np.searchsorted(window, each[1:]), len(window)) for each in taps],
            "i17": i17,
            "i18": strongest if streams > 1 else [i17[0, 0, :strongest[0]].sum()],
            "i23": i23,
            "i24": nearest(AMPLITUDES, sizes / REFERENCES[np.repeat(i23, self.beams, axis=-1)][:, None]) * i17,
            "i25": np.asarray(round_half(phase(ratios) * (16 / TURN), TIE), int) % 16 * i17,
        }

    def quantise(self, targets: Array) -> Fields:
        strongest = ranking(power(targets).sum(axis=0))[:, :1]
        targets = turned_towards(complex_array(np.arange(self.width) == strongest), targets)
        i15, taps, values, kept = self.compress(targets)
        for _ in range(3):
            present = real(self.presence(values, kept))
            guide = self.waves[:, taps].swapaxes(0, 1) @ (values.reshape(present.shape) * present)
            targets = turned_towards(guide.swapaxes(0, 1), targets)
            i15, taps, values, kept = self.compress(targets)
        while True:
            report = self.rounded(i15, taps, values, kept)
            # Single precision leaves far more than 1e-9 of taps that cancel.
            cancels = (power(self.coefficients(report)).sum(axis=-1) < 1e-10).any(axis=0)
            if not cancels.any():
                return report
            kept = [places[:-1] if cancel else places for places, cancel in zip(kept, cancels)]


def codebook_of(request: Fields, subbands: int | None) -> Codebook:
    setting = Configuration(request, subbands or 1)
    ranks = min(len(setting.tap_counts), 2 * setting.budget)
    return Codebook(setting.beams, ranks, setting.coefficients, setting.bits, setting.quantise)


SCHEMES: dict[str, Scheme] = {"nr-etype2": scheme(codebook_of)}
