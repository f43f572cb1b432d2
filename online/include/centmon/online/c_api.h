/* The monitor, from C. No exception leaves these functions. */
#ifndef CENTMON_ONLINE_C_API_H
#define CENTMON_ONLINE_C_API_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include "centmon/core/c_api.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* One thread at a time may use one. Times are seconds on any clock that never goes back. */
typedef struct centmon_monitor centmon_monitor;

/* As `EventBatch` in events.proto. Start from all zeros, and set what is known. */
typedef struct centmon_events {
  size_t count;
  const float* n_hits;
  const float* e_sp;
  const uint32_t* trigger_fired;
  const uint32_t* trigger_accepted;
  uint32_t run;
  int has_spill;
  uint32_t spill;
} centmon_events;

/* A fitted value, and its standard deviation. */
typedef struct centmon_estimate {
  double value;
  double error;
} centmon_estimate;

/* Its pointers are valid until the monitor is next polled. */
typedef struct centmon_snapshot {
  uint32_t run;
  uint64_t events_received;
  uint64_t events_classified;
  const uint64_t* class_counts;
  size_t class_count;
  /* Of the last window; NaN if it was not fitted. */
  centmon_estimate epsilon;
  centmon_estimate alpha_n;
  centmon_estimate alpha_e;
  /* The number of checks at warning or bad. */
  size_t alarms;
  /* All of it: as `centmon watch --json` prints it, and as a serialised `Snapshot`. */
  const char* json;
  const void* protobuf;
  size_t protobuf_size;
} centmon_snapshot;

/* `settings` is the text of a TOML configuration, or NULL for the defaults. The classifier may be
 * freed before the monitor. NULL on failure. */
centmon_monitor* centmon_monitor_new(const centmon_classifier* classifier, const char* settings,
                                     double now);
/* It takes NULL too. */
void centmon_monitor_free(centmon_monitor* monitor);

/* Counts events. If `results` is not NULL, it gets one for each. 0, or -1 on failure. */
int centmon_monitor_add(centmon_monitor* monitor, const centmon_events* events, double now,
                        centmon_result* results);

/* The same with further columns. If `results` and `extended` are not NULL, both are filled. */
int centmon_monitor_add_columns(centmon_monitor* monitor, const centmon_events* events,
                                const centmon_column* extra, size_t extra_count, double now,
                                centmon_result* results, centmon_extended* extended);

/* Fills in the next snapshot that is due. 1 if there was one, 0 if not, -1 on failure. */
int centmon_monitor_poll(centmon_monitor* monitor, double now, centmon_snapshot* snapshot);

/* Makes the run's last snapshot due. 0, or -1 on failure. */
int centmon_monitor_end_run(centmon_monitor* monitor, double now);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
