/** The flags of a channel model, for the help of each command that draws channels. */
export const MODEL_HELP = `
Channel models: rayleigh, exponential, tdla30, tdlb100, tdlc300, cdl-a, cdl-b, cdl-c
  --subcarriers N             the width of the band
  --subcarrier-spacing-hz HZ  48800 in exponential, 30000 in TDL and CDL
  --delay-spread-seconds S    167e-9 in exponential, 100e-9 in CDL
  --array NAME                ula or cross-polarised
  --n1 N, --n2 N              the columns and rows of a cross-polarised panel
  --correlation NAME          low (none), medium, medium-a or high; not in CDL
  --steering NAME             none, one-cluster or two-clusters; not in CDL
  --slots N, --slot-seconds S moments in each channel, and the time between them (1e-3)
  --doppler-hz HZ             the largest Doppler shift (0)`;
