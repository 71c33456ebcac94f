/* The strongest STREAMS right singular vectors of N x N channels, by the kernel's method, at this processor's full
 * width. It leaves out the kernel's care for scale, zeros and ties. Usage: singular CHANNELS. */
#include <math.h>

#include "bench.h"

#ifndef N
#define N 4
#define STREAMS 2
#endif

/* Each operation works on this many channels. */
enum { LANES = 8 };
typedef struct { double at[LANES]; } Real;
typedef struct { double re[LANES], im[LANES]; } Complex;
#define EACH for (int c = 0; c < LANES; c++)

/* The sum of conj(x[k]) y[k]. */
static inline Complex inner(const Complex *x, const Complex *y, int length) {
  Complex sum = {{0}, {0}};
  for (int k = 0; k < length; k++) EACH {
    sum.re[c] += x[k].re[c] * y[k].re[c] + x[k].im[c] * y[k].im[c];
    sum.im[c] += x[k].re[c] * y[k].im[c] - x[k].im[c] * y[k].re[c];
  }
  return sum;
}

static inline void subtract_multiple(Complex *restrict y, Complex a, const Complex *restrict x, int length) {
  for (int k = 0; k < length; k++) EACH {
    y[k].re[c] -= a.re[c] * x[k].re[c] - a.im[c] * x[k].im[c];
    y[k].im[c] -= a.re[c] * x[k].im[c] + a.im[c] * x[k].re[c];
  }
}

static inline Complex scaled(Complex z, Real re, double im_sign) {
  EACH z.re[c] *= re.at[c], z.im[c] *= im_sign * re.at[c];
  return z;
}

typedef struct {
  /* Column after column. Householder's vectors end below the diagonal. */
  Complex A[N][N], phases[N];
  Real d[N], e[N], betas[N], Z[N][N];
} Work;

static void tridiagonalise(Work *w) {
  Real one;
  EACH one.at[c] = w->phases[0].re[c] = 1, w->phases[0].im[c] = 0;
  for (int k = 0; k < N - 1; k++) {
    const int m = N - 1 - k;
    Complex *u = &w->A[k][k + 1], q[N];
    const Complex total = inner(u, u, m);
    Real half;
    EACH {
      const double norm = sqrt(total.re[c]), size = sqrt(u->re[c] * u->re[c] + u->im[c] * u->im[c]);
      const double x = u->re[c] / size, y = u->im[c] / size;
      u->re[c] += x * norm, u->im[c] += y * norm;
      w->e[k].at[c] = norm;
      w->betas[k].at[c] = 1 / (norm * (norm + size));
      half.at[c] = w->betas[k].at[c] / 2;
      w->phases[k + 1].re[c] = w->phases[k].im[c] * y - w->phases[k].re[c] * x;
      w->phases[k + 1].im[c] = -w->phases[k].re[c] * y - w->phases[k].im[c] * x;
    }
    for (int j = 0; j < m; j++) q[j] = scaled(inner(&w->A[k + 1 + j][k + 1], u, m), w->betas[k], 1);
    subtract_multiple(q, scaled(inner(u, q, m), half, 0), u, m);
    for (int j = 0; j < m; j++) {
      subtract_multiple(&w->A[k + 1 + j][k + 1], scaled(q[j], one, -1), u, m);
      subtract_multiple(&w->A[k + 1 + j][k + 1], scaled(u[j], one, -1), q, m);
    }
  }
  for (int k = 0; k < N; k++) EACH w->d[k].at[c] = w->A[k][k].re[c];
}

static void ql_step(Work *w, int top) {
  double shift[LANES], p[LANES], cs[LANES], sn[LANES];
  EACH {
    const double d = w->d[top].at[c], e = w->e[top].at[c], half = (w->d[top + 1].at[c] - d) / 2;
    shift[c] = d - e * e / (half + copysign(sqrt(half * half + e * e), half));
    p[c] = w->d[N - 1].at[c] - shift[c], cs[c] = 1, sn[c] = 0;
  }
  for (int i = N - 2; i >= top; i--) {
    EACH {
      const double d = w->d[i].at[c] - shift[c], e = w->e[i].at[c], g = cs[c] * e, h = cs[c] * p[c];
      /* A lane that has converged turns by nothing. */
      const double x = p[c] + copysign(1e-100, p[c]), r = sqrt(x * x + e * e), to_unit = 1 / r;
      w->e[i + 1].at[c] = sn[c] * r;
      sn[c] = e * to_unit, cs[c] = x * to_unit;
      p[c] = cs[c] * d - sn[c] * g;
      w->d[i + 1].at[c] = h + sn[c] * (cs[c] * g + sn[c] * d) + shift[c];
    }
    for (int k = 0; k < N; k++) EACH {
      const double x = w->Z[i][k].at[c], y = w->Z[i + 1][k].at[c];
      w->Z[i][k].at[c] = cs[c] * x - sn[c] * y, w->Z[i + 1][k].at[c] = sn[c] * x + cs[c] * y;
    }
  }
  EACH w->e[top].at[c] = sn[c] * p[c], w->d[top].at[c] = cs[c] * p[c] + shift[c];
}

static int has_converged(const Real *e) {
  int count = 0;
  EACH count += fabs(e->at[c]) <= 1e-16 * N * N;
  return count == LANES;
}

static void strongest(const double *re, const double *im, Complex V[STREAMS][N], double *gains) {
  Complex H[N][N];
  Work w;
  EACH for (int k = 0; k < N * N; k++) H[k % N][k / N].re[c] = *re++, H[k % N][k / N].im[c] = *im++;
  for (int j = 0; j < N; j++) {
    for (int i = j; i < N; i++) {
      w.A[i][j] = w.A[j][i] = inner(H[i], H[j], N);
      EACH w.A[i][j].im[c] *= -1, w.Z[i][j].at[c] = w.Z[j][i].at[c] = i == j;
    }
  }
  tridiagonalise(&w);
  for (int top = 0; top < N - 1; top++) {
    for (int steps = 0; steps < 30 && !has_converged(&w.e[top]); steps++) ql_step(&w, top);
  }
  EACH gains[c] = 0;
  for (int s = 0; s < STREAMS; s++) {
    Complex *v = V[s];
    EACH {
      int best = 0;
      for (int k = 1; k < N; k++) best = w.d[k].at[c] > w.d[best].at[c] ? k : best;
      gains[c] += w.d[best].at[c], w.d[best].at[c] = -1;
      for (int k = 0; k < N; k++) {
        v[k].re[c] = w.Z[best][k].at[c] * w.phases[k].re[c], v[k].im[c] = w.Z[best][k].at[c] * w.phases[k].im[c];
      }
    }
    for (int k = N - 2; k >= 0; k--) {
      const Complex *u = &w.A[k][k + 1];
      subtract_multiple(v + k + 1, scaled(inner(u, v + k + 1, N - 1 - k), w.betas[k], 1), u, N - 1 - k);
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  long doubles;
  const double *channels = read_doubles(argv[1], &doubles);
  const long count = doubles / (2 * N * N);
  double *gains = calloc(count, sizeof(double)), seconds = 0, checksum = 0;
  Complex(*V)[STREAMS][N] = calloc(count / LANES, sizeof *V);
  if (!gains || !V) return 1;
  /* The first pass only warms the pages and caches. */
  for (int pass = 0; pass < 2; pass++) {
    const clock_t start = clock();
    for (long first = 0; first + LANES <= count; first += LANES) {
      strongest(channels + first * N * N, channels + doubles / 2 + first * N * N, V[first / LANES], gains + first);
    }
    seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  }
  /* The gains that are compared come from the vectors, and so check them. */
  for (int k = 0; k < 64; k++) {
    checksum += gains[k], gains[k] = 0;
    for (int row = 0; row < N * STREAMS; row++) {
      const double *re = channels + (k * N + row % N) * N, *im = re + doubles / 2;
      const Complex *v = V[k / LANES][row / N];
      double x = 0, y = 0;
      for (int t = 0, c = k % LANES; t < N; t++) {
        x += re[t] * v[t].re[c] - im[t] * v[t].im[c], y += re[t] * v[t].im[c] + im[t] * v[t].re[c];
      }
      gains[k] += x * x + y * y;
    }
  }
  print_timing(seconds, checksum, gains);
  return 0;
}
