export const LOVE_HEATH =
  'Love and Heath, "Equal Gain Transmission in Multiple-Input Multiple-Output Wireless Systems"';
export const CHAO = 'Chao, Tsai and Hsu, "A Bit Allocation Scheme for MIMO Equal Gain Precoders"';
export const YANG =
  'Yang, Ko and Lee, "Transmit Beamforming with Reduced Channel State Information in MIMO-OFDM Wireless Systems"';

/** A 2 × 4 channel for the schemes' examples. */
export const EXAMPLE_CHANNEL = {
  re: [
    [0.5, -1.25, 0.25, 1],
    [-0.75, 0.5, 1, 0.25],
  ],
  im: [
    [0.25, 0.5, -1, 0.75],
    [1, -0.25, 0.5, -0.5],
  ],
};
