/* The Type I search on 4 x 32 with a (4, 4) panel, by the kernel's method, at this processor's full width: subbands of
 * 16, 10 dB, the highest mean SINR, and the rank by rate. It leaves out the kernel's care for scale, rounding and ties.
 * Usage: type1 CHANNELS. */
#include <math.h>
#include <string.h>

#include "bench.h"

enum { NR = 4, NT = 32, SUBBAND = 16, RANKS = 4, ENTRIES = 2048, MOST_SUBBANDS = 256, LANES = 4 };
static const double SNR = 10;
static const int SIZE[RANKS] = {1024, 2048, 1024, 1024}, GROUP[RANKS] = {4, 2, 2, 2};

/* No vector leaves this file, so how it would be passed without AVX does not matter. */
#pragma GCC diagnostic ignored "-Wpsabi"

/* Each operation works on LANES subcarriers. */
typedef double Real __attribute__((vector_size(8 * LANES)));
typedef struct { Real re, im; } Complex;
typedef struct { Complex at[NR]; } Vector;
#define EACH(k, count) _Pragma("GCC unroll 8") for (int k = 0; k < (count); k++)

static double cosine[16], sine[16];

static inline Complex turn(Complex x, int sixteenths) {
  const double c = cosine[sixteenths & 15], s = sine[sixteenths & 15];
  return (Complex){c * x.re - s * x.im, c * x.im + s * x.re};
}
static inline Complex plus(Complex a, double sign, Complex b) {
  return (Complex){a.re + sign * b.re, a.im + sign * b.im};
}
static inline Complex times(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
static inline Complex over(Complex a, Real b) { return (Complex){a.re * (1 / b), a.im * (1 / b)}; }
static inline Complex conjugate(Complex a) { return (Complex){a.re, -a.im}; }
static inline Real power(Complex a) { return a.re * a.re + a.im * a.im; }

static inline Vector add_turned(const Vector *a, const Vector *b, int sixteenths) {
  Vector sum;
  EACH(r, NR) sum.at[r] = plus(a->at[r], 1, turn(b->at[r], sixteenths));
  return sum;
}

static inline Complex inner(const Vector *a, const Vector *b) {
  Complex sum = times(conjugate(a->at[0]), b->at[0]);
  EACH(r, NR - 1) sum = plus(sum, 1, times(conjugate(a->at[r + 1]), b->at[r + 1]));
  return sum;
}

/* B = (I + scale Y^H Y)^-1 for n columns, by sweeping each pivot in turn. */
static inline void invert(const Vector *const *y, const int n, double scale, Complex B[4][4]) {
  EACH(i, n) EACH(j, n) {
    const Complex g = i <= j ? inner(y[i], y[j]) : conjugate(inner(y[j], y[i]));
    B[i][j] = (Complex){scale * g.re + (double)(i == j), scale * g.im};
  }
  EACH(k, n) {
    const Real pivot = B[k][k].re;
    EACH(i, n) EACH(j, n) if (i != k && j != k && i <= j) {
      B[i][j] = plus(B[i][j], -1, times(over(B[i][k], pivot), B[k][j]));
      B[j][i] = conjugate(B[i][j]);
    }
    EACH(i, n) if (i != k) B[i][k] = over(B[i][k], pivot), B[k][i] = conjugate(B[i][k]);
    B[k][k] = (Complex){-1 / pivot, (Real){0}};
  }
  EACH(i, n) EACH(j, n) B[i][j] = (Complex){-B[i][j].re, -B[i][j].im};
}

/* H times the beams: of each quarter of the ports, and the columns [v; phi v] of ranks 1 and 2. */
static Vector quarters[4][16][16], columns[16][16][4];

static void form_beams(const Vector *H) {
  Vector rows[8][16];
  for (int row = 0; row < 8; row++) for (int m = 0; m < 16; m++) {
    const Vector low = add_turned(H + 4 * row, H + 4 * row + 1, m);
    const Vector high = add_turned(H + 4 * row + 2, H + 4 * row + 3, m);
    rows[row][m] = add_turned(&low, &high, 2 * m);
  }
  for (int l = 0; l < 16; l++) for (int m = 0; m < 16; m++) {
    EACH(q, 4) quarters[q][l][m] = add_turned(&rows[2 * q][m], &rows[2 * q + 1][m], l);
    const Vector first = add_turned(&quarters[0][l][m], &quarters[1][l][m], 2 * l);
    const Vector second = add_turned(&quarters[2][l][m], &quarters[3][l][m], 2 * l);
    EACH(n, 4) columns[l][m][n] = add_turned(&first, &second, 4 * n);
  }
}

/* Adds each entry's sum of 1 + SINR over the layers. */
static void add_low_ranks(Real *one, Real *two) {
  static Real own[16][16][4];
  const double half = SNR / (2 * NT);
  for (int l = 0; l < 16; l++) for (int m = 0; m < 16; m++) EACH(n, 4) {
    const Real gain = inner(&columns[l][m][n], &columns[l][m][n]).re;
    *one++ += 2 * half * gain, own[l][m][n] = 1 + half * gain;
  }
  for (int l = 0; l < 16; l++) for (int m = 0; m < 16; m++) EACH(k, 4) EACH(n, 2) {
    const int across = (l + 4 * (k & 1)) & 15, up = (m + 4 * (k >> 1)) & 15;
    const Real a = own[l][m][n], b = own[across][up][n + 2];
    *two++ += (a + b) * (1 - half * half * power(inner(&columns[l][m][n], &columns[across][up][n + 2])) / (a * b));
  }
}

static inline void add_high_rank(const int rank, Real *sums) {
  for (int l = 0; l < 16; l += 2) for (int m = 0; m < 16; m++) {
    const Vector *y[4] = {&quarters[0][l][m], &quarters[1][l][m], &quarters[2][l][m], &quarters[3][l][m]};
    Complex B[4][4];
    invert(y, 4, 4 * SNR / (rank * NT), B);
    for (int p = 0; p < 4; p++) EACH(n, 2) {
      /* Four times U^H B U, for the columns (1, +-theta, +-phi, +-phi theta). */
      const int phases[4] = {0, 2 * p, 4 * n, 2 * p + 4 * n};
      Complex turned[4][4], half[4][4] = {0}, C[4][4] = {0};
      EACH(i, 4) EACH(j, 4) {
        turned[i][j] = i < j ? turn(B[i][j], phases[j] - phases[i]) : i == j ? B[i][i] : conjugate(turned[j][i]);
      }
      EACH(i, 4) EACH(j, 4) EACH(k, 4) half[i][j] = plus(half[i][j], __builtin_parity(j & k) ? -1 : 1, turned[i][k]);
      EACH(i, 4) EACH(j, 4) EACH(k, 4) C[i][j] = plus(C[i][j], __builtin_parity(i & k) ? -1 : 1, half[k][j]);
      EACH(i, rank) *sums += 4 / (rank == 4 ? C[i][i].re : C[i][i].re - power(C[i][3]) * (1 / C[3][3].re));
      sums++;
    }
  }
}

/* Column `layer` of HW, without the table's scaling. */
static Vector received(const Vector *H, int rank, int entry, int layer) {
  const int n = entry % GROUP[rank - 1], k = rank > 1 ? entry / 2 % 4 : 0, beam = entry / (rank > 1 ? 8 : 4);
  const int second = rank == 2 ? layer : 0;
  const int l = beam / 16 * (rank > 2 ? 2 : 1) + 4 * second * (k & 1), m = beam % 16 + 4 * second * (k >> 1);
  const int theta = rank > 2 ? 2 * k + 8 * (layer & 1) : 2 * l, phi = 4 * n + 8 * (rank == 2 ? layer : layer >> 1);
  Vector sum = H[0];
  for (int port = 1; port < NT; port++) {
    const int steering = m * (port & 3) + l * (port >> 2 & 1);
    sum = add_turned(&sum, H + port, steering + theta * (port >> 3 & 1) + phi * (port >> 4));
  }
  return sum;
}

/* Beyond the last subcarrier the channel is zero, which adds the same to every entry. */
static void load(const double *re, const double *im, long first, long count, Vector *H) {
  memset(H, 0, NT * sizeof *H);
  for (int c = 0; c < LANES && first + c < count; c++) for (int k = 0; k < NR * NT; k++) {
    Complex *entry = &H[k % NT].at[k / NT];
    entry->re[c] = re[(first + c) * NR * NT + k], entry->im[c] = im[(first + c) * NR * NT + k];
  }
}

/* Writes the gain on each subcarrier, for each rank, and returns the best rank. */
static int search(const double *re, const double *im, long count, double *gains[RANKS]) {
  static Real sums[RANKS][ENTRIES];
  static unsigned char members[MOST_SUBBANDS][RANKS][ENTRIES / 2];
  double totals[RANKS][ENTRIES / 2] = {{0}}, rates[RANKS] = {0};
  Vector H[NT];
  for (long start = 0; start < count; start += SUBBAND) {
    memset(sums, 0, sizeof sums);
    for (long first = start; first < start + SUBBAND && first < count; first += LANES) {
      load(re, im, first, count, H), form_beams(H);
      add_low_ranks(sums[0], sums[1]), add_high_rank(3, sums[2]), add_high_rank(4, sums[3]);
    }
    for (int r = 0; r < RANKS; r++) for (int group = 0; group < SIZE[r] / GROUP[r]; group++) {
      double best = -1;
      for (int member = 0; member < GROUP[r]; member++) {
        double sum = 0;
        EACH(c, LANES) sum += sums[r][group * GROUP[r] + member][c];
        if (sum > best) best = sum, members[start / SUBBAND][r][group] = (unsigned char)member;
      }
      totals[r][group] += best;
    }
  }
  int best = 0;
  for (int r = 0; r < RANKS; r++) {
    int group = 0;
    for (int g = 1; g < SIZE[r] / GROUP[r]; g++) if (totals[r][g] > totals[r][group]) group = g;
    for (long first = 0; first < count; first += LANES) {
      Vector HW[4] = {0};
      const Vector *y[4] = {HW, HW + 1, HW + 2, HW + 3};
      Complex B[4][4];
      load(re, im, first, count, H);
      for (int layer = 0; layer <= r; layer++) {
        HW[layer] = received(H, r + 1, group * GROUP[r] + members[first / SUBBAND][r][group], layer);
      }
      invert(y, 4, SNR / ((r + 1) * NT), B);
      const Real errors = B[0][0].re * B[1][1].re * B[2][2].re * B[3][3].re;
      Real gain = {0};
      EACH(layer, 4) gain += inner(y[layer], y[layer]).re / (double)((r + 1) * NT);
      EACH(c, LANES) rates[r] -= log2(errors[c]), gains[r][first + c] = gain[c];
    }
    if (rates[r] > rates[best]) best = r;
  }
  return best;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  long doubles;
  const double *channel = read_doubles(argv[1], &doubles);
  const long count = doubles / (2 * NR * NT);
  if (count < 64 || count > MOST_SUBBANDS * SUBBAND) return 2;
  static double storage[RANKS][MOST_SUBBANDS * SUBBAND];
  double *gains[RANKS] = {storage[0], storage[1], storage[2], storage[3]};
  for (int k = 0; k < 16; k++) cosine[k] = cos(k * atan(1) / 2), sine[k] = sin(k * atan(1) / 2);
  /* The first pass only warms the pages and caches, as earlier rounds do for the other contenders. */
  double seconds = 0;
  int best = 0;
  for (int pass = 0; pass < 2; pass++) {
    const clock_t start = clock();
    best = search(channel, channel + doubles / 2, count, gains);
    seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  }
  print_timing(seconds, best + 1, gains[best]);
  return 0;
}
