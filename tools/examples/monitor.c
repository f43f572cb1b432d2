/* Classifies and monitors events from C. Usage: monitor CAL.pb < lines of "n_hits e_sp" */
#include <centmon/online/c_api.h>

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
  centmon_classifier* classifier = centmon_classifier_load(argc > 1 ? argv[1] : "run8.pb");
  centmon_monitor* monitor =
      classifier ? centmon_monitor_new(classifier, "window.seconds = 60", 0) : NULL;
  centmon_classifier_free(classifier);
  if (!monitor) {
    (void)fprintf(stderr, "%s\n", centmon_last_error());
    return 1;
  }

  char line[100];
  while (fgets(line, sizeof line, stdin)) {
    char* rest = line;
    const float n_hits = strtof(rest, &rest);
    const float e_sp = strtof(rest, &rest);
    const centmon_events event = {.count = 1, .n_hits = &n_hits, .e_sp = &e_sp, .run = 8120};
    centmon_result result;
    if (centmon_monitor_add(monitor, &event, 0, &result) != 0) break;
    printf("%d %.9g %.9g\n", result.centrality_class, result.b_mean, result.b_sigma);
  }

  centmon_monitor_end_run(monitor, 1);
  centmon_snapshot snapshot;
  while (centmon_monitor_poll(monitor, 1, &snapshot) == 1) {
    printf("# epsilon %.3f +- %.3f\n", snapshot.epsilon.value, snapshot.epsilon.error);
  }
  centmon_monitor_free(monitor);
  return 0;
}
