/* The generator's exact numbers, and the bytes that it writes. */
#define _POSIX_C_SOURCE 200809L /* NOLINT: glob and strtok_r */
#include "twin.h"

#include <float.h>
#include <glob.h>
#include <gmp.h>
#include <stdlib.h>

#define generate(...)                                                                              \
  with_status(0, run_program(SWME_LUA, source_path("gen/main.lua"), __VA_ARGS__)).out

enum { SIZE = SWME_MAX_MOMENTS + 1 };

/* A, B and C, the last with k = 0. */
static mpq_t printed[3][SIZE][SIZE][SIZE];

static void read_tensors(int moments) {
  for (int n = 0; n < 3 * SIZE * SIZE * SIZE; n++)
    mpq_init(printed[n / SIZE / SIZE / SIZE][n / SIZE / SIZE % SIZE][n / SIZE % SIZE][n % SIZE]);
  char *rest = generate("tensors", "--moments", text("%d", moments));
  for (char *line; (line = strtok_r(rest, "\n", &rest));) {
    const char name = *line++;
    const long i = strtol(line, &line, 10), j = strtol(line, &line, 10);
    const long k = name == 'C' ? 0 : strtol(line, &line, 10);
    cr_assert(name >= 'A' && name <= 'C' && i <= moments && j <= moments && k <= moments);
    mpq_ptr entry = printed[name - 'A'][i][j][k];
    cr_assert_eq(mpq_set_str(entry, line + 1, 10), 0);
    mpq_canonicalize(entry);
    cr_assert(mpq_sgn(entry) != 0 && strcmp(mpq_get_str(NULL, 10, entry), line + 1) == 0,
              "%s is zero, or not in lowest terms", line);
  }
}

Test(generator, tensors_have_their_known_values) {
  cr_expect_str_empty(generate("tensors", "--moments", "0"));
  cr_expect_str_eq(generate("tensors", "--moments", "2"),
                   "A 1 1 2 2/5\nA 1 2 1 2/5\nA 2 1 1 2/3\nA 2 2 2 2/7\n"
                   "B 1 1 2 1/5\nB 1 2 1 -1/5\nB 2 1 1 -1\nB 2 2 2 -1/7\nC 1 1 12\nC 2 2 60\n");
  cr_expect(
      strstr(generate("tensors", "--moments", "16"), "\nB 16 16 16 -3006309735/135054066707\n"));
  cr_expect(strstr(generate("tensors", "--moments", "32"),
                   "\nA 32 32 32 4154922805289349150/183728585890223344523\n"));
}

/* B_ijk / (2i + 1) + (A_kji + B_kji) / (2k + 1) = 0, on which entropy conservation rests. */
Test(generator, tensors_satisfy_the_papers_identity_exactly) {
  read_tensors(SWME_MAX_MOMENTS);
  mpq_t sum, factor;
  mpq_inits(sum, factor, NULL);
  int wrong = 0, nonzero = 0;
  for (unsigned i = 1; i < SIZE; i++) {
    for (unsigned j = 1; j < SIZE; j++) {
      for (unsigned k = 1; k < SIZE; k++) {
        mpq_set_ui(factor, 2 * i + 1, 2 * k + 1);
        mpq_canonicalize(factor);
        mpq_add(sum, printed[0][k][j][i], printed[1][k][j][i]);
        mpq_mul(sum, sum, factor);
        nonzero += mpq_sgn(sum) != 0;
        mpq_add(sum, sum, printed[1][i][j][k]);
        wrong += mpq_sgn(sum) != 0;
      }
    }
  }
  mpq_clears(sum, factor, NULL);
  cr_expect(wrong == 0 && nonzero > 0, "%d of the triples fail", wrong);
}

Test(generator, tensors_equal_their_integrals) {
  read_tensors(SWME_MAX_MOMENTS);
  const ref_tensors *t = ref_tensors_for(SWME_MAX_MOMENTS);
  double error = 0;
  for (int i = 1; i < SIZE; i++) {
    for (int j = 1; j < SIZE; j++) {
      error = worse(error, (double)fabsl(mpq_get_d(printed[2][i][j][0]) - t->C[i][j]) /
                               (double)t->C[i][i]);
      for (int k = 1; k < SIZE; k++) {
        error = worse(error, (double)fabsl(mpq_get_d(printed[0][i][j][k]) - t->A[i][j][k]));
        error = worse(error, (double)fabsl(mpq_get_d(printed[1][i][j][k]) - t->B[i][j][k]));
      }
    }
  }
  cr_expect(error < 1e-14, "%g", error);
}

/* Long double's eleven spare bits could not settle every rounding. */
#if LDBL_MANT_DIG >= 113
typedef long double quad;
#else
typedef __float128 quad;
#endif

/* Polishes a Lobatto node, and returns the Legendre polynomial there. */
static quad polish(int degree, quad *x) {
  quad value = 1;
  for (int step = 0; step < 4; step++) {
    quad before = 0;
    value = 1;
    for (int k = 0; k < degree; k++) {
      const quad next = ((2 * k + 1) * *x * value - k * before) / (k + 1);
      before = value;
      value = next;
    }
    *x -= (*x * value - before) / ((degree + 1) * value);
  }
  return value;
}

static void expect_printed(const char *output, const char *label, quad exact, int degree) {
  const char *line = strstr(output, label);
  cr_assert(line, "P = %d lacks %s", degree, label);
  const double found = strtod(line + strlen(label), NULL);
  cr_expect(found == (double)exact, "P = %d, %s: %a, not %a", degree, label, found, (double)exact);
}

Test(generator, lobatto_data_are_correctly_rounded) {
  for (int degree = 1; degree <= SWME_MAX_DEGREE; degree++) {
    const char *output = generate("lobatto", "--degree", text("%d", degree));
    const ref_rule rule = ref_lobatto(degree);
    const quad scale = degree * (degree + 1);
    quad x[REF_NODES], legendre[REF_NODES];
    for (int i = 0; i <= degree; i++) {
      x[i] = 2 * i == degree ? 0 : rule.node[i];
      legendre[i] = polish(degree, &x[i]);
    }
    for (int i = 0; i <= degree; i++) {
      expect_printed(output, text("node %d ", i), x[i], degree);
      expect_printed(output, text("weight %d ", i), 2 / (scale * legendre[i] * legendre[i]),
                     degree);
      const quad diagonal = i == 0 ? -scale / 4 : i == degree ? scale / 4 : 0;
      for (int j = 0; j <= degree; j++)
        expect_printed(output, text("D %d %d ", i, j),
                       i == j ? diagonal : legendre[i] / (legendre[j] * (x[i] - x[j])), degree);
    }
  }
}

/* Lua seeds its hashes anew in every process, which would show any reliance on table order. */
Test(generator, the_same_input_gives_the_same_bytes) {
  static const char *const CONTRACTIONS[] = {"tensor", "quadrature"};
  for (int run = 0; run < 6; run++) {
    const char *path = temp_path(text("%d.c", run));
    (void)generate("kernel", "--model", "swme", "--moments", "3", "--degree", "2", "--contraction",
                   CONTRACTIONS[run % 2], "--output", path);
    cr_expect(same_files(path, temp_path(text("%d.c", run % 2))));
  }
  cr_expect_not(same_files(temp_path("0.c"), temp_path("1.c")));
}

Test(generator, committed_kernels_are_what_their_commands_give) {
  static const char COMMAND[] = "gen/main.lua ";
  glob_t files;
  cr_assert_eq(glob(source_path("generated/*.c"), 0, NULL, &files), 0, "generated/ has no kernel");
  for (size_t i = 0; i < files.gl_pathc; i++) {
    char *rest = strstr(read_file(files.gl_pathv[i], NULL), COMMAND);
    cr_assert(rest, "%s does not give its command", files.gl_pathv[i]);
    rest[strcspn(rest, "\n")] = '\0';
    rest += strlen(COMMAND);
    const char *fresh = temp_path("fresh.c"), *argv[32] = {SWME_LUA, source_path("gen/main.lua")};
    size_t count = 2;
    for (char *word; count < COUNT(argv) - 3 && (word = strtok_r(rest, " ", &rest));)
      argv[count++] = word;
    argv[count++] = "--output";
    argv[count] = fresh;
    with_status(0, finish_process(start_process(argv, NULL)));
    cr_expect(same_files(fresh, files.gl_pathv[i]), "%s is stale", files.gl_pathv[i]);
  }
  globfree(&files);
}
