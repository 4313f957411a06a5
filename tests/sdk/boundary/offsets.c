/* loss(x) = Σ weight·penalty(x − level), with a level per column, summed over the records `terms`.
   Plain C, for version 1 of the boundary: like v1/, it stands for plugins that are already built.
 */
#include <math.h>
#include <sigdec/c/abilities.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct offsets {
  int64_t rows;
  int64_t size;
  double abs_weight;
  double square_weight;
  const double* w;
  double levels[]; /* one per column */
} offsets;

static const char* const penalties[] = {"abs", "square", NULL};
static const sigdec_param penalty_param = {sizeof(sigdec_param),
                                           "penalty",
                                           "The kind of term",
                                           SIGDEC_CHOICE,
                                           0,
                                           NULL,
                                           -INFINITY,
                                           INFINITY,
                                           penalties,
                                           NULL};
static const sigdec_param weight_param = {sizeof(sigdec_param),
                                          "weight",
                                          "Multiplies the term",
                                          SIGDEC_NUMBER,
                                          SIGDEC_OPEN_MINIMUM,
                                          "1",
                                          0,
                                          INFINITY,
                                          NULL,
                                          NULL};
static const sigdec_param* const term_fields[] = {&penalty_param, &weight_param, NULL};
static const sigdec_param terms_param = {
    sizeof(sigdec_param),       "terms",   "The penalties", SIGDEC_RECORDS, 0,
    "[{\"penalty\": \"abs\"}]", -INFINITY, INFINITY,        NULL,           term_fields};
static const sigdec_param level_param = {sizeof(sigdec_param),
                                         "level",
                                         "One number, or one per column",
                                         SIGDEC_ARRAY,
                                         0,
                                         "0",
                                         -INFINITY,
                                         INFINITY,
                                         NULL,
                                         NULL};
static const sigdec_param* const params[] = {&terms_param, &level_param, NULL};

static const sigdec_value* value_of(const sigdec_value* const* values, const char* name) {
  while (strcmp((*values)->name, name) != 0) ++values;
  return *values;
}

static int32_t create(int64_t rows, int64_t columns, const sigdec_value* const* values,
                      void** instance, sigdec_error* error) {
  const sigdec_array* level = value_of(values, "level")->array;
  if (level->rank != 0 && level->rows * level->columns != columns) {
    snprintf(error->message, sizeof error->message, "give one level, or one per column");
    return SIGDEC_BAD_INPUT;
  }
  offsets* self = calloc(1, sizeof *self + columns * sizeof(double));
  if (self == NULL) return SIGDEC_FAILED;
  self->rows = rows;
  self->size = rows * columns;
  for (int64_t j = 0; j < columns; ++j) self->levels[j] = level->values[level->rank == 0 ? 0 : j];
  for (const sigdec_value* const* const* term = value_of(values, "terms")->records; *term; ++term) {
    const int is_abs = strcmp(value_of(*term, "penalty")->text, "abs") == 0;
    *(is_abs ? &self->abs_weight : &self->square_weight) += value_of(*term, "weight")->number;
  }
  *instance = self;
  return SIGDEC_OK;
}

static double level_at(const offsets* self, int64_t i) { return self->levels[i / self->rows]; }

static int32_t is_convex(const void* instance) {
  (void)instance;
  return 1;
}

static int32_t set_weights(void* instance, const double* w, sigdec_error* error) {
  (void)error;
  ((offsets*)instance)->w = w;
  return SIGDEC_OK;
}

static int32_t mprox(void* instance, const double* v, double* x, sigdec_error* error) {
  const offsets* self = instance;
  (void)error;
  for (int64_t i = 0; i < self->size; ++i) {
    const double away = v[i] - level_at(self, i);
    const double pull = self->w[i] * fabs(away) - self->abs_weight / 2;
    x[i] = level_at(self, i);
    if (pull > 0) x[i] += (away > 0 ? pull : -pull) / (self->w[i] + self->square_weight);
  }
  return SIGDEC_OK;
}

static int32_t loss(const void* instance, const double* x, double* sum, sigdec_error* error) {
  const offsets* self = instance;
  (void)error;
  *sum = 0;
  for (int64_t i = 0; i < self->size; ++i) {
    const double away = fabs(x[i] - level_at(self, i));
    *sum += away * (self->abs_weight + self->square_weight * away);
  }
  return SIGDEC_OK;
}

static int32_t describe(const void* instance, const sigdec_structure_sink* sink,
                        sigdec_error* error) {
  const offsets* self = instance;
  const sigdec_penalty abs = {sizeof abs, 0, -self->abs_weight, self->abs_weight, NULL};
  const sigdec_penalty square = {sizeof square, 0.5 / self->square_weight, -INFINITY, INFINITY,
                                 NULL};
  const double one = 1;
  (void)error;
  for (int64_t i = 0; i < self->size; ++i) {
    if (self->abs_weight > 0) sink->add_row(sink->host, &abs, 1, &i, &one, level_at(self, i));
    if (self->square_weight > 0) sink->add_row(sink->host, &square, 1, &i, &one, level_at(self, i));
  }
  return SIGDEC_OK;
}

static int32_t report(const void* instance, const double* x, const sigdec_findings_sink* sink,
                      sigdec_error* error) {
  const offsets* self = instance;
  (void)error;
  for (int64_t i = 0; i < self->size; ++i) {
    const sigdec_finding finding = {sizeof finding,           "departures",
                                    i % self->rows,           i / self->rows,
                                    x[i] - level_at(self, i), NULL};
    if (fabs(finding.value) > 1e-6) sink->add(sink->host, &finding);
  }
  return SIGDEC_OK;
}

static double trait(const void* instance, const char* name) {
  if (strcmp(name, SIGDEC_TRAIT_QUADRATIC) == 0) return ((const offsets*)instance)->abs_weight == 0;
  return strcmp(name, SIGDEC_TRAIT_ENTRYWISE) == 0;
}

static const void* extension(const void* instance, const char* name) {
  static const sigdec_structure_extension structure = {sizeof structure, describe, NULL};
  static const sigdec_findings_extension findings = {sizeof findings, report};
  (void)instance;
  if (strcmp(name, SIGDEC_EXTENSION_STRUCTURE) == 0) return &structure;
  if (strcmp(name, SIGDEC_EXTENSION_FINDINGS) == 0) return &findings;
  return NULL;
}

const sigdec_manifest sigdec_plugin_manifest = {SIGDEC_BOUNDARY_VERSION, "offsets"};

const sigdec_class* sigdec_plugin_class(void) {
  static const sigdec_class table = {
      sizeof table,
      "1.0",
      "Values near a level",
      "Σ weight·penalty(x − level)",
      "[{}, {\"level\": [1, -2], \"terms\": [{\"penalty\": \"square\", \"weight\": 3}]}]",
      params,
      create,
      free,
      is_convex,
      set_weights,
      mprox,
      loss,
      trait,
      extension};
  return &table;
}
