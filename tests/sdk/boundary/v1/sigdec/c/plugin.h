/* The boundary between sigdec and a plugin: everything that crosses it is declared here.

   Compatibility. Every struct opens with its own size, and only ever grows at its end.
   Threads. One instance gets one call at a time, from any thread. Instances run side by side.
   Signals. `rows * columns` doubles, column after column, owned by the host. Text is UTF-8. */
#ifndef SIGDEC_C_PLUGIN_H
#define SIGDEC_C_PLUGIN_H

#include "params.h"

#define SIGDEC_BOUNDARY_VERSION 1

enum sigdec_status {
  SIGDEC_OK = 0,
  SIGDEC_BAD_INPUT = 1, /* the model or the data is at fault */
  SIGDEC_FAILED = 2     /* the plugin is */
};

/* A call that fails writes here what went wrong and what to do. The host adds where. */
typedef struct sigdec_error {
  size_t size;
  char message[1024];
} sigdec_error;

/* Owned by the plugin, and valid while it is loaded. Functions return a sigdec_status. */
typedef struct sigdec_class {
  size_t size;
  const char* version;               /* of the class, for people */
  const char* summary;               /* one line */
  const char* formula;               /* the loss */
  const char* examples_json;         /* a list of parameter sets to check and show, or NULL */
  const sigdec_param* const* params; /* ends in NULL */

  /* `values` ends in NULL, and holds every parameter that is given or has a default. */
  int32_t (*create)(int64_t rows, int64_t columns, const sigdec_value* const* values,
                    void** instance, sigdec_error* error);
  void (*destroy)(void* instance);
  int32_t (*is_convex)(const void* instance);
  /* Comes before the first mprox, and again when w changes: factorise here. Weights are finite
     and >= 0, and all may be 0. `w` stays valid and unchanged until the next set_weights. */
  int32_t (*set_weights)(void* instance, const double* w, sigdec_error* error);
  /* Writes all of x = argmin loss(x) + sum w (x - v)^2. v is finite, must not matter where w is 0,
     and does not overlap x. */
  int32_t (*mprox)(void* instance, const double* v, double* x, sigdec_error* error);
  /* Infinity where x breaks a constraint by more than rounding. */
  int32_t (*loss)(const void* instance, const double* x, double* loss, sigdec_error* error);

  /* Optional abilities, asked for by the names in abilities.h. Either function may be NULL. */
  double (*trait)(const void* instance, const char* name);          /* 0 for an unknown name */
  const void* (*extension)(const void* instance, const char* name); /* NULL for an unknown name */
} sigdec_class;

/* The host reads this from the file without loading it, so it must be a compile-time constant. */
typedef struct sigdec_manifest {
  uint32_t boundary_version;
  char name[60]; /* letters, digits and underscores, ending in NUL */
} sigdec_manifest;

/* A plugin defines these two symbols. */
#ifdef __cplusplus
extern "C" {
#endif
__attribute__((visibility("default"))) extern const sigdec_manifest sigdec_plugin_manifest;
__attribute__((visibility("default"))) const sigdec_class* sigdec_plugin_class(void);
#ifdef __cplusplus
}
#endif

#endif
