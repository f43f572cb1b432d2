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
enum { CENTMON_OK = 0, CENTMON_NOT_FINITE = 1, CENTMON_NEGATIVE = 2, CENTMON_OUTSIDE_MODEL = 3 };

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

/* Any number of threads may share one. */
typedef struct centmon_classifier centmon_classifier;

const char* centmon_version(void);

/* Why this thread's last failed call failed. It is valid until the next one fails. */
const char* centmon_last_error(void);

/* NULL on failure. */
centmon_classifier* centmon_classifier_load(const char* calibration_path);
void centmon_classifier_free(centmon_classifier* classifier);

/* Those that return an int give 0, or -1 on failure. */

/* Fills `count` results. With one observable `e_sp` may be NULL. */
int centmon_classify(const centmon_classifier* classifier, const float* n_hits, const float* e_sp,
                     size_t count, centmon_result* results);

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
