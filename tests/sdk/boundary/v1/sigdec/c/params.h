/* How a class declares its parameters, and how their values reach it. */
#ifndef SIGDEC_C_PARAMS_H
#define SIGDEC_C_PARAMS_H

#include <stddef.h>
#include <stdint.h>

enum sigdec_param_type {
  SIGDEC_NUMBER = 0,
  SIGDEC_INTEGER = 1,
  SIGDEC_BOOLEAN = 2,     /* arrives as the number 0 or 1 */
  SIGDEC_CHOICE = 3,      /* one of `choices`; arrives as text */
  SIGDEC_LENGTH = 4,      /* whole rows, or a duration that the host turns into rows */
  SIGDEC_REAL_LENGTH = 5, /* the same, and may be fractional */
  SIGDEC_ARRAY = 6,       /* a number, a list, a list of rows, or a file of them */
  SIGDEC_COLUMNS = 7,     /* columns of the data file; arrives as a per-row array */
  SIGDEC_RECORDS = 8,     /* a list of objects whose keys are `fields` */
  /* One number, one per column or one per entry; arrives as an array of the signal's shape.
     Tied entries take their tightest bound, and an entry without one is infinite. */
  SIGDEC_LOWER_BOUND = 9,
  SIGDEC_UPPER_BOUND = 10
};

enum sigdec_param_flag {
  SIGDEC_OPTIONAL = 1,     /* may be absent although it has no default */
  SIGDEC_OPEN_MINIMUM = 2, /* the range leaves out its minimum */
  SIGDEC_OPEN_MAXIMUM = 4,
  SIGDEC_PER_ROW = 8, /* an array with a row per row of the signal; the host averages tied rows */
  SIGDEC_SPARSE = 16  /* an array that arrives in compressed columns */
};

/* Owned by the plugin, and valid while it is loaded. */
typedef struct sigdec_param {
  size_t size;
  const char* name;
  const char* help; /* one line */
  int32_t type;
  uint32_t flags;
  const char* default_json; /* NULL: required, unless SIGDEC_OPTIONAL */
  double minimum;           /* of a number, or of each number of an array; may be infinite */
  double maximum;
  const char* const* choices;               /* ends in NULL; SIGDEC_CHOICE only */
  const struct sigdec_param* const* fields; /* ends in NULL; SIGDEC_RECORDS only */
} sigdec_param;

/* Stored by columns. A number is 1 x 1 and a list is n x 1. */
typedef struct sigdec_array {
  size_t size;
  int32_t rank; /* as the user wrote it: 0 a number, 1 a list, 2 a table */
  int64_t rows;
  int64_t columns;
  const double* values;
  const int64_t* row_indices;   /* SIGDEC_SPARSE only: one per value, rising in each column */
  const int64_t* column_starts; /* SIGDEC_SPARSE only: columns + 1 offsets into values */
  const char* const* labels;    /* one per column, or NULL */
} sigdec_array;

/* A checked value. Owned by the host, and valid during `create` only: copy what you keep. */
typedef struct sigdec_value {
  size_t size;
  const char* name;
  double number;
  const char* text;
  const sigdec_array* array;
  const struct sigdec_value* const* const* records; /* the list and each record end in NULL */
} sigdec_value;

#endif
