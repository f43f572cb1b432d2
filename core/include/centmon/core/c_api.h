/* The classifier, from C. No exception leaves these functions. */
#ifndef CENTMON_CORE_C_API_H
#define CENTMON_CORE_C_API_H

/* NOLINTBEGIN(modernize-*, performance-enum-size, readability-identifier-naming): this is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Why an event was not classified. */
enum {
  CENTMON_OK = 0,
  CENTMON_NOT_FINITE = 1,
  CENTMON_NEGATIVE = 2,
  CENTMON_OUTSIDE_MODEL = 3,
  CENTMON_NOT_SELECTED = 4,
  CENTMON_MISSING_COLUMN = 5
};

/* As `ResultBatch` in results.proto. Unless the status is CENTMON_OK, the class is -1 and the
 * floats are NaN. */
typedef struct centmon_result {
  float centrality;
  float b_mean;
  float b_sigma;
  float b_low;
  float b_high;
  int32_t centrality_class;
  uint8_t status;
  uint8_t pileup;
} centmon_result;

/* What an analysis takes beside a result: the flat percentile, and 1 over the trigger's efficiency.
 */
typedef struct centmon_extended {
  float percentile;
  float weight;
} centmon_extended;

/* A value for each event. */
typedef struct centmon_column {
  const char* name;
  const float* values;
} centmon_column;

/* Any number of threads may share one. */
typedef struct centmon_classifier centmon_classifier;

/* Such as "0.1.0". */
const char* centmon_version(void);

/* Why this thread's last failed call failed. It is valid until the next one fails. */
const char* centmon_last_error(void);

/* NULL on failure. */
centmon_classifier* centmon_classifier_load(const char* calibration_path);
/* It takes NULL too. */
void centmon_classifier_free(centmon_classifier* classifier);

/* Those that return an int give 0, or -1 on failure. */

/* Fills `count` results. With one observable `e_sp` may be NULL. It fails if the calibration needs
 * a run or further columns. */
int centmon_classify(const centmon_classifier* classifier, const float* n_hits, const float* e_sp,
                     size_t count, centmon_result* results);

/* The same for events of one run, with columns by name: "n_hits", "e_sp", and any further ones. It
 * fails if one that the calibration needs is missing. `extended` may be NULL. */
int centmon_classify_columns(const centmon_classifier* classifier, uint32_t run,
                             const centmon_column* columns, size_t column_count, size_t count,
                             centmon_result* results, centmon_extended* extended);

/* The name of each column that the calibration needs, "run" among them; NULL after the last. */
const char* centmon_needed_column(const centmon_classifier* classifier, size_t index);

/* The run whose gains `run` gets: itself, unless the calibration has others and not this one. */
uint32_t centmon_constants_run(const centmon_classifier* classifier, uint32_t run);

/* Classes are numbered from 0 to one less than this. */
size_t centmon_class_count(const centmon_classifier* classifier);

/* The number of bins of a posterior. If `b_edges` is not NULL, it is pointed at their edges in fm,
 * which are one more, and live as long as the classifier. */
size_t centmon_posterior_bins(const centmon_classifier* classifier, const double** b_edges);

/* Fills a probability for each of those bins; all are 0 for an event that is not classified. */
int centmon_posterior(const centmon_classifier* classifier, float n_hits, float e_sp,
                      float* probability);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, performance-enum-size, readability-identifier-naming) */

#endif
