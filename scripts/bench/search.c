/* The 64-word search at 2 x 4 in plain C: what this processor can do. Usage: search CHANNELS CODEWORDS. */
#include <string.h>

#include "bench.h"

enum { NR = 2, NT = 4, WORDS = 64, FEATURES = NT * NT, LANES = 32 };

/* Every inner loop runs across LANES matrices, so that the compiler can vectorise it. */
typedef double Lanes[LANES];

/* The real numbers of each matrix's Gram matrix: for each i, G[i][i], then Re and Im of G[i][j] for j > i. */
static inline void write_features(const double *re, const double *im, int rows, Lanes *restrict features) {
  Lanes x[NR * NT], y[NR * NT];
  for (int c = 0; c < LANES; c++) {
    for (int k = 0; k < rows * NT; k++) x[k][c] = *re++, y[k][c] = *im++;
  }
  for (int i = 0; i < NT; i++) {
    for (int j = i; j < NT; j++) {
      Lanes real = {0}, imaginary = {0};
      for (int r = 0; r < rows * NT; r += NT) {
        for (int c = 0; c < LANES; c++) {
          real[c] += x[r + i][c] * x[r + j][c] + y[r + i][c] * y[r + j][c];
          imaginary[c] += x[r + i][c] * y[r + j][c] - y[r + i][c] * x[r + j][c];
        }
      }
      memcpy(features++, real, sizeof real);
      if (j > i) memcpy(features++, imaginary, sizeof imaginary);
    }
  }
}

static void search(const double *re, const double *im, double weights[WORDS][FEATURES], double *gains, long *indices) {
  Lanes features[FEATURES], scores[WORDS], best = {0};
  long winner[LANES] = {0};
  write_features(re, im, NR, features);
  for (int word = 0; word < WORDS; word++) {
    for (int c = 0; c < LANES; c++) {
      double score = 0;
      for (int f = 0; f < FEATURES; f++) score += features[f][c] * weights[word][f];
      scores[word][c] = score;
    }
  }
  for (long word = 0; word < WORDS; word++) {
    for (int c = 0; c < LANES; c++) {
      const long mask = -(long)(scores[word][c] > best[c]);
      winner[c] = (word & mask) | (winner[c] & ~mask);
      best[c] = scores[word][c] > best[c] ? scores[word][c] : best[c];
    }
  }
  memcpy(gains, best, sizeof best);
  memcpy(indices, winner, sizeof winner);
}

/* w^H G w counts each entry above the diagonal twice. */
static void write_weights(const double *re, const double *im, double weights[LANES][FEATURES]) {
  Lanes features[FEATURES];
  write_features(re, im, 1, features);
  for (int c = 0; c < LANES; c++) {
    for (int i = 0, f = 0; i < NT; i++) {
      weights[c][f] = features[f][c], f++;
      for (int j = i + 1; j < NT; j++, f += 2) {
        weights[c][f] = 2 * features[f][c];
        weights[c][f + 1] = -2 * features[f + 1][c];
      }
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  long doubles, word_doubles;
  const double *channels = read_doubles(argv[1], &doubles), *words = read_doubles(argv[2], &word_doubles);
  const long count = doubles / (2 * NR * NT);
  static double weights[WORDS][FEATURES];
  for (int word = 0; word < WORDS; word += LANES) {
    write_weights(words + word * NT, words + word_doubles / 2 + word * NT, weights + word);
  }
  double *gains = calloc(count, sizeof(double));
  long *indices = calloc(count, sizeof(long)), checksum = 0;
  if (!gains || !indices) return 1;
  /* The first pass only warms the pages and caches, as earlier rounds do for the other contenders. */
  double seconds = 0;
  for (int pass = 0; pass < 2; pass++) {
    const clock_t start = clock();
    for (long c = 0; c + LANES <= count; c += LANES) {
      search(channels + c * NR * NT, channels + doubles / 2 + c * NR * NT, weights, gains + c, indices + c);
    }
    seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  }
  for (long c = 0; c < count; c++) checksum += indices[c];
  print_timing(seconds, checksum, gains);
  return 0;
}
