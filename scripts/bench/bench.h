/* What the C peers share. An input is a file of doubles, with all real parts and then all imaginary parts. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double *read_doubles(const char *path, long *count) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END)) exit(1);
  *count = ftell(file) / (long)sizeof(double);
  rewind(file);
  double *values = malloc(*count * sizeof(double));
  if (!values || (long)fread(values, sizeof(double), *count, file) != *count) exit(1);
  fclose(file);
  return values;
}

/* The checksum of the other results keeps the compiler from dropping their work. */
static void print_timing(double seconds, double checksum, const double *gains) {
  printf("{\"seconds\": %.9f, \"checksum\": %g, \"results\": [", seconds, checksum);
  for (int c = 0; c < 64; c++) printf("%s%.17g", c ? "," : "", gains[c]);
  puts("]}");
}
