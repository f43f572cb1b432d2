#include "centmon/online/wire.hpp"
#include "centmon/v1/results.pb.h"

namespace centmon {

ResultColumns parse_results(std::string_view payload) {
  v1::ResultBatch in;
  if (!in.ParseFromArray(payload.data(), static_cast<int>(payload.size())))
    throw InputError("the message is not a ResultBatch");
  for (const int size : {in.centrality_class_size(), in.centrality_size(), in.b_mean_size(),
                         in.b_sigma_size(), in.b_low_size(), in.b_high_size(), in.status_size()}) {
    if (size != in.event_id_size()) throw InputError("the ResultBatch has unequal columns");
  }
  ResultColumns columns{
      .source = in.source(),
      .sequence = in.sequence(),
      .run = in.run(),
      .calibration_id = in.calibration_id(),
      .gains = {in.gain_n(), in.gain_e()},
      .event_id = {in.event_id().begin(), in.event_id().end()},
      .posterior_b_edges = {in.posterior_b_edges().begin(), in.posterior_b_edges().end()},
      .posterior = {in.posterior().begin(), in.posterior().end()}};
  columns.results.reserve(columns.event_id.size());
  for (int i = 0; i < in.event_id_size(); ++i) {
    columns.results.push_back({in.centrality(i), in.b_mean(i), in.b_sigma(i), in.b_low(i),
                               in.b_high(i), in.centrality_class(i),
                               static_cast<Status>(in.status(i)),
                               i < in.pileup_size() && in.pileup(i)});
  }
  if (in.percentile_size() == in.event_id_size() && in.weight_size() == in.event_id_size()) {
    for (int i = 0; i < in.event_id_size(); ++i)
      columns.extended.push_back({in.percentile(i), in.weight(i)});
  }
  return columns;
}

}  // namespace centmon
