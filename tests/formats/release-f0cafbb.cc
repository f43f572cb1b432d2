// From tests/compatibility/record.py. It uses all that a release's headers declare.
#include <cstddef>
#include <type_traits>
#include <utility>

#define MEMBER(S, m, ...) static_assert(std::is_same_v<decltype(S::m), __VA_ARGS__>);
// Users initialise by position, so nothing may come before or between.
#define FIRST(S, a) static_assert(offsetof(S, a) == 0);
#define NEXT(S, a, b) \
  static_assert(offsetof(S, b) - offsetof(S, a) - sizeof(S::a) < alignof(decltype(S::b)));
#define SIZE_ENDS_WITH(S, z) static_assert(sizeof(S) - offsetof(S, z) - sizeof(S::z) < alignof(S));

#include <centmon/core/c_api.h>
#include <centmon/core/c_bridge.hpp>
#include <centmon/core/calibration.hpp>
#include <centmon/core/cell_scale.hpp>
#include <centmon/core/class_borders.hpp>
#include <centmon/core/classes.hpp>
#include <centmon/core/classifier.hpp>
#include <centmon/core/error.hpp>
#include <centmon/core/histogram.hpp>
#include <centmon/core/likelihood_fit.hpp>
#include <centmon/core/mixture.hpp>
#include <centmon/core/model.hpp>
#include <centmon/core/nodes.hpp>
#include <centmon/core/observable.hpp>
#include <centmon/core/parallel.hpp>
#include <centmon/core/reference.hpp>
#include <centmon/core/stored_file.hpp>
#include <centmon/core/text.hpp>
#include <centmon/core/uncertainty.hpp>
#include <centmon/core/version.hpp>
#include <centmon/offline/calibrate.hpp>
#include <centmon/offline/describe.hpp>
#include <centmon/offline/moments.hpp>
#include <centmon/offline/progress.hpp>
#include <centmon/offline/recorded_data.hpp>
#include <centmon/offline/rectangle.hpp>
#include <centmon/offline/reduce.hpp>
#include <centmon/offline/report.hpp>
#include <centmon/offline/root_files.hpp>
#include <centmon/offline/simulate.hpp>
#include <centmon/offline/simulation.hpp>
#include <centmon/offline/table.hpp>
#include <centmon/offline/validate.hpp>
#include <centmon/online/accumulator.hpp>
#include <centmon/online/analyser.hpp>
#include <centmon/online/archive.hpp>
#include <centmon/online/batch_sender.hpp>
#include <centmon/online/c_api.h>
#include <centmon/online/control.hpp>
#include <centmon/online/daemon.hpp>
#include <centmon/online/daemon_config.hpp>
#include <centmon/online/event_batch.hpp>
#include <centmon/online/event_publisher.hpp>
#include <centmon/online/merger.hpp>
#include <centmon/online/monitor.hpp>
#include <centmon/online/monitor_config.hpp>
#include <centmon/online/network.hpp>
#include <centmon/online/slice.hpp>
#include <centmon/online/snapshot.hpp>
#include <centmon/online/subscriber.hpp>
#include <centmon/online/sums.hpp>
#include <centmon/online/time.hpp>
#include <centmon/online/wire.hpp>

namespace centmon {
struct In0 {
  static_assert(::CENTMON_OK < ::CENTMON_NOT_FINITE);
  static_assert(::CENTMON_NOT_FINITE < ::CENTMON_NEGATIVE);
  static_assert(::CENTMON_NEGATIVE < ::CENTMON_OUTSIDE_MODEL);
  using struct19 = centmon_result*;
  using typedef28 = centmon_result*;
  using typedef31 = centmon_classifier*;
  [[gnu::used]] static const char * use33_0() { return centmon_version(); }
  [[gnu::used]] static const char * use36_0() { return centmon_last_error(); }
  [[gnu::used]] static centmon_classifier * use39_1(const char * a0) { return centmon_classifier_load(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use40_1(centmon_classifier * a0) { return centmon_classifier_free(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static int use45_5(const centmon_classifier * a0, const float * a1, const float * a2, size_t a3, centmon_result * a4) { return centmon_classify(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3), std::forward<decltype(a4)>(a4)); }
  [[gnu::used]] static size_t use48_1(const centmon_classifier * a0) { return centmon_class_count(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static size_t use52_2(const centmon_classifier * a0, const double ** a1) { return centmon_posterior_bins(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static int use55_4(const centmon_classifier * a0, float a1, float a2, float * a3) { return centmon_posterior(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
};
struct In1_0 : centmon_result {
  MEMBER(::centmon_result, centrality, float)
  MEMBER(::centmon_result, b_mean, float)
  MEMBER(::centmon_result, b_sigma, float)
  MEMBER(::centmon_result, b_low, float)
  MEMBER(::centmon_result, b_high, float)
  MEMBER(::centmon_result, centrality_class, int32_t)
  MEMBER(::centmon_result, status, uint8_t)
  MEMBER(::centmon_result, pileup, uint8_t)
  FIRST(::centmon_result, centrality)
  NEXT(::centmon_result, centrality, b_mean)
  NEXT(::centmon_result, b_mean, b_sigma)
  NEXT(::centmon_result, b_sigma, b_low)
  NEXT(::centmon_result, b_low, b_high)
  NEXT(::centmon_result, b_high, centrality_class)
  NEXT(::centmon_result, centrality_class, status)
  NEXT(::centmon_result, status, pileup)
  SIZE_ENDS_WITH(::centmon_result, pileup)
};
struct In2 {
  using struct13 = centmon_classifier*;
};
struct In3 {
  [[gnu::used]] static void use20_1(const char * a0) { return set_last_error(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Result * use41_1(centmon_result * a0) { return as_results(std::forward<decltype(a0)>(a0)); }
};
struct In4_0 : centmon_classifier {
  MEMBER(::centmon_classifier, classifier, centmon::Classifier)
  FIRST(::centmon_classifier, classifier)
};
struct In5 {
  using struct18 = FitParameter*;
  using struct25 = FitSummary*;
  using struct47 = Provenance*;
  using struct60 = Pileup*;
  using struct68 = Calibration*;
  [[gnu::used]] static Calibration use84_1(const std::string & a0) { return load_calibration(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use87_2(const Calibration & a0, const std::string & a1) { return save_calibration(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::string use90_1(const Calibration & a0) { return serialize_calibration(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Calibration use93_2(std::string_view a0, const std::string & a1) { return parse_calibration(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use96_1(const Calibration & a0) { return check_calibration(std::forward<decltype(a0)>(a0)); }
};
struct In6_0 : Calibration {
  MEMBER(::centmon::Calibration, model, Model)
  MEMBER(::centmon::Calibration, hits, Observable)
  MEMBER(::centmon::Calibration, energy, Observable)
  MEMBER(::centmon::Calibration, fit, FitSummary)
  MEMBER(::centmon::Calibration, classes, ClassScheme)
  MEMBER(::centmon::Calibration, data, Histogram)
  MEMBER(::centmon::Calibration, provenance, Provenance)
  MEMBER(::centmon::Calibration, warnings, std::vector< std::string >)
  MEMBER(::centmon::Calibration, id, std::string)
  MEMBER(::centmon::Calibration, pileup, std::optional< Pileup >)
  FIRST(::centmon::Calibration, model)
  NEXT(::centmon::Calibration, model, hits)
  NEXT(::centmon::Calibration, hits, energy)
  NEXT(::centmon::Calibration, energy, fit)
  NEXT(::centmon::Calibration, fit, classes)
  NEXT(::centmon::Calibration, classes, data)
  NEXT(::centmon::Calibration, data, provenance)
  NEXT(::centmon::Calibration, provenance, warnings)
  NEXT(::centmon::Calibration, warnings, id)
  NEXT(::centmon::Calibration, id, pileup)
};
struct In7_0 : FitParameter {
  MEMBER(::centmon::FitParameter, name, std::string)
  MEMBER(::centmon::FitParameter, value, double)
  MEMBER(::centmon::FitParameter, error, double)
  MEMBER(::centmon::FitParameter, uncertainty, Uncertainty)
  FIRST(::centmon::FitParameter, name)
  NEXT(::centmon::FitParameter, name, value)
  NEXT(::centmon::FitParameter, value, error)
  NEXT(::centmon::FitParameter, error, uncertainty)
};
struct In8_0 : FitSummary {
  MEMBER(::centmon::FitSummary, parameters, std::vector< FitParameter >)
  MEMBER(::centmon::FitSummary, covariance, std::vector< double >)
  MEMBER(::centmon::FitSummary, anchor, double)
  MEMBER(::centmon::FitSummary, fit_max, std::optional< double >)
  MEMBER(::centmon::FitSummary, chi2, double)
  MEMBER(::centmon::FitSummary, ndf, int)
  MEMBER(::centmon::FitSummary, misplaced_share, double)
  MEMBER(::centmon::FitSummary, events_recorded, double)
  MEMBER(::centmon::FitSummary, events_fitted, double)
  MEMBER(::centmon::FitSummary, method, std::string)
  MEMBER(::centmon::FitSummary, upper_anchor, std::optional< double >)
  [[gnu::used]] static bool use41_0(const ::centmon::FitSummary& self) { return self.fits_all_events(); }
  [[gnu::used]] static const FitParameter & use44_1(const ::centmon::FitSummary& self, std::string_view a0) { return self.parameter(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::FitSummary, parameters)
  NEXT(::centmon::FitSummary, parameters, covariance)
  NEXT(::centmon::FitSummary, covariance, anchor)
  NEXT(::centmon::FitSummary, anchor, fit_max)
  NEXT(::centmon::FitSummary, fit_max, chi2)
  NEXT(::centmon::FitSummary, chi2, ndf)
  NEXT(::centmon::FitSummary, ndf, misplaced_share)
  NEXT(::centmon::FitSummary, misplaced_share, events_recorded)
  NEXT(::centmon::FitSummary, events_recorded, events_fitted)
  NEXT(::centmon::FitSummary, events_fitted, method)
  NEXT(::centmon::FitSummary, method, upper_anchor)
};
struct In9_0 : Pileup {
  MEMBER(::centmon::Pileup, fraction, double)
  MEMBER(::centmon::Pileup, shape, Histogram)
  MEMBER(::centmon::Pileup, probability, std::vector< double >)
  FIRST(::centmon::Pileup, fraction)
  NEXT(::centmon::Pileup, fraction, shape)
  NEXT(::centmon::Pileup, shape, probability)
};
struct In10_0 : Provenance {
  using struct48 = Input*;
  MEMBER(::centmon::Provenance, program_version, std::string)
  MEMBER(::centmon::Provenance, inputs, std::vector< Input >)
  MEMBER(::centmon::Provenance, options, std::vector< std::pair< std::string, std::string > >)
  FIRST(::centmon::Provenance, program_version)
  NEXT(::centmon::Provenance, program_version, inputs)
  NEXT(::centmon::Provenance, inputs, options)
};
struct In11_0 : Provenance { struct In11_1 : Input {
  MEMBER(::centmon::Provenance::Input, role, std::string)
  MEMBER(::centmon::Provenance::Input, name, std::string)
  MEMBER(::centmon::Provenance::Input, sha256, std::string)
  MEMBER(::centmon::Provenance::Input, rows, std::uint64_t)
  FIRST(::centmon::Provenance::Input, role)
  NEXT(::centmon::Provenance::Input, role, name)
  NEXT(::centmon::Provenance::Input, name, sha256)
  NEXT(::centmon::Provenance::Input, sha256, rows)
};};
struct In12 {
  using struct9 = CellScale*;
};
struct In13_0 : CellScale {
  MEMBER(::centmon::CellScale, low, float)
  MEMBER(::centmon::CellScale, cells_per_unit, float)
  [[gnu::used]] static CellScale use13_1(const Observable & a0) { return of(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static float use17_2(const ::centmon::CellScale& self, float a0, float a1) { return self.position(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  FIRST(::centmon::CellScale, low)
  NEXT(::centmon::CellScale, low, cells_per_unit)
};
struct In14 {
  using struct12 = ClassBorders*;
};
struct In15_0 : ClassBorders {
  MEMBER(::centmon::ClassBorders, segments, std::vector< std::array< float, 4 > >)
  MEMBER(::centmon::ClassBorders, centres, std::vector< std::array< float, 2 > >)
  [[gnu::used]] static ClassBorders use20_1(const Classifier & a0) { return of(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::ClassBorders, segments)
  NEXT(::centmon::ClassBorders, segments, centres)
};
struct In16 {
  using struct11 = CentralityClass*;
  using struct33 = ClassScheme*;
  static_assert(sizeof(max_classes) > 0);
};
struct In17_0 : CentralityClass {
  MEMBER(::centmon::CentralityClass, from_percent, double)
  MEMBER(::centmon::CentralityClass, to_percent, double)
  MEMBER(::centmon::CentralityClass, centroid_n, double)
  MEMBER(::centmon::CentralityClass, centroid_e, double)
  MEMBER(::centmon::CentralityClass, weight, double)
  MEMBER(::centmon::CentralityClass, lower_cut, double)
  MEMBER(::centmon::CentralityClass, share, double)
  MEMBER(::centmon::CentralityClass, b_mean, double)
  MEMBER(::centmon::CentralityClass, b_sigma, double)
  MEMBER(::centmon::CentralityClass, b_probability, std::vector< double >)
  MEMBER(::centmon::CentralityClass, centrality_cut, double)
  MEMBER(::centmon::CentralityClass, recorded_share, double)
  MEMBER(::centmon::CentralityClass, b_mean_uncertainty, Uncertainty)
  MEMBER(::centmon::CentralityClass, n_part, std::optional< double >)
  MEMBER(::centmon::CentralityClass, n_coll, std::optional< double >)
  FIRST(::centmon::CentralityClass, from_percent)
  NEXT(::centmon::CentralityClass, from_percent, to_percent)
  NEXT(::centmon::CentralityClass, to_percent, centroid_n)
  NEXT(::centmon::CentralityClass, centroid_n, centroid_e)
  NEXT(::centmon::CentralityClass, centroid_e, weight)
  NEXT(::centmon::CentralityClass, weight, lower_cut)
  NEXT(::centmon::CentralityClass, lower_cut, share)
  NEXT(::centmon::CentralityClass, share, b_mean)
  NEXT(::centmon::CentralityClass, b_mean, b_sigma)
  NEXT(::centmon::CentralityClass, b_sigma, b_probability)
  NEXT(::centmon::CentralityClass, b_probability, centrality_cut)
  NEXT(::centmon::CentralityClass, centrality_cut, recorded_share)
  NEXT(::centmon::CentralityClass, recorded_share, b_mean_uncertainty)
  NEXT(::centmon::CentralityClass, b_mean_uncertainty, n_part)
  NEXT(::centmon::CentralityClass, n_part, n_coll)
};
struct In18_0 : ClassScheme {
  static_assert(Rule::kmeans < Rule::cuts);
  static_assert(Rule::cuts < Rule::posterior);
  static_assert(Rule::posterior < Rule::rising_cuts);
  static_assert(Shares::cross_section < Shares::recorded);
  MEMBER(::centmon::ClassScheme, rule, Rule)
  MEMBER(::centmon::ClassScheme, noise_n, double)
  MEMBER(::centmon::ClassScheme, noise_e, double)
  MEMBER(::centmon::ClassScheme, classes, std::vector< CentralityClass >)
  MEMBER(::centmon::ClassScheme, b_edges, std::vector< double >)
  MEMBER(::centmon::ClassScheme, shares, Shares)
  [[gnu::used]] static bool use45_0(const ::centmon::ClassScheme& self) { return self.has_cuts(); }
  using struct49 = Score*;
  [[gnu::used]] static std::vector< Score > use55_0(const ::centmon::ClassScheme& self) { return self.scores(); }
  [[gnu::used]] static std::vector< Score > use55_1(const ::centmon::ClassScheme& self, double a0) { return self.scores(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::ClassScheme, rule)
  NEXT(::centmon::ClassScheme, rule, noise_n)
  NEXT(::centmon::ClassScheme, noise_n, noise_e)
  NEXT(::centmon::ClassScheme, noise_e, classes)
  NEXT(::centmon::ClassScheme, classes, b_edges)
  NEXT(::centmon::ClassScheme, b_edges, shares)
};
struct In19_0 : ClassScheme { struct In19_1 : Score {
  MEMBER(::centmon::ClassScheme::Score, per_hit, double)
  MEMBER(::centmon::ClassScheme::Score, per_energy, double)
  MEMBER(::centmon::ClassScheme::Score, constant, double)
  FIRST(::centmon::ClassScheme::Score, per_hit)
  NEXT(::centmon::ClassScheme::Score, per_hit, per_energy)
  NEXT(::centmon::ClassScheme::Score, per_energy, constant)
};};
struct In20 {
  using struct13 = Event*;
  static_assert(Status::ok < Status::not_finite);
  static_assert(Status::not_finite < Status::negative);
  static_assert(Status::negative < Status::outside_model);
  [[gnu::used]] static const char * use27_1(Status a0) { return to_string(std::forward<decltype(a0)>(a0)); }
  using struct31 = Result*;
  using struct45 = Gains*;
  using struct51 = Posterior*;
  using class62 = Classifier*;
};
struct In21_0 : Classifier {
  [[gnu::used]] static void use66_1(Calibration a0) { return static_cast<void>(::centmon::Classifier(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static void use66_2(Calibration a0, int a1) { return static_cast<void>(::centmon::Classifier(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1))); }
  [[gnu::used]] static Result use68_1(const ::centmon::Classifier& self, Event a0) { return self.classify(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Result use68_2(const ::centmon::Classifier& self, Event a0, Gains a1) { return self.classify(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use72_4(const ::centmon::Classifier& self, const float * a0, const float * a1, std::size_t a2, Result * a3) { return self.classify(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
  [[gnu::used]] static void use72_5(const ::centmon::Classifier& self, const float * a0, const float * a1, std::size_t a2, Result * a3, Gains a4) { return self.classify(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3), std::forward<decltype(a4)>(a4)); }
  [[gnu::used]] static Posterior use76_1(const ::centmon::Classifier& self, Event a0) { return self.posterior(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Posterior use76_2(const ::centmon::Classifier& self, Event a0, Gains a1) { return self.posterior(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static Status use79_2(const ::centmon::Classifier& self, Event a0, float * a1) { return self.posterior(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static Status use79_3(const ::centmon::Classifier& self, Event a0, float * a1, Gains a2) { return self.posterior(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static const std::vector< double > & use81_0(const ::centmon::Classifier& self) { return self.posterior_b_edges(); }
  [[gnu::used]] static const Calibration & use82_0(const ::centmon::Classifier& self) { return self.calibration(); }
  [[gnu::used]] static std::size_t use83_0(const ::centmon::Classifier& self) { return self.class_count(); }
};
struct In22_0 : Event {
  MEMBER(::centmon::Event, n_hits, double)
  MEMBER(::centmon::Event, e_sp, double)
  FIRST(::centmon::Event, n_hits)
  NEXT(::centmon::Event, n_hits, e_sp)
};
struct In23_0 : Gains {
  MEMBER(::centmon::Gains, n, float)
  MEMBER(::centmon::Gains, e, float)
  FIRST(::centmon::Gains, n)
  NEXT(::centmon::Gains, n, e)
};
struct In24_0 : Posterior {
  MEMBER(::centmon::Posterior, status, Status)
  MEMBER(::centmon::Posterior, b_edges, std::vector< double >)
  MEMBER(::centmon::Posterior, probability, std::vector< double >)
  FIRST(::centmon::Posterior, status)
  NEXT(::centmon::Posterior, status, b_edges)
  NEXT(::centmon::Posterior, b_edges, probability)
};
struct In25_0 : Result {
  MEMBER(::centmon::Result, centrality, float)
  MEMBER(::centmon::Result, b_mean, float)
  MEMBER(::centmon::Result, b_sigma, float)
  MEMBER(::centmon::Result, b_low, float)
  MEMBER(::centmon::Result, b_high, float)
  MEMBER(::centmon::Result, centrality_class, std::int32_t)
  MEMBER(::centmon::Result, status, Status)
  MEMBER(::centmon::Result, pileup, bool)
  FIRST(::centmon::Result, centrality)
  NEXT(::centmon::Result, centrality, b_mean)
  NEXT(::centmon::Result, b_mean, b_sigma)
  NEXT(::centmon::Result, b_sigma, b_low)
  NEXT(::centmon::Result, b_low, b_high)
  NEXT(::centmon::Result, b_high, centrality_class)
  NEXT(::centmon::Result, centrality_class, status)
  NEXT(::centmon::Result, status, pileup)
};
struct In26 {
  using class8 = InputError*;
  using class14 = FitError*;
};
struct In27 {
  using struct12 = Grid*;
  using struct26 = Histogram*;
  [[gnu::used]] static std::vector< double > use45_3(double a0, double a1, std::size_t a2) { return regular_edges(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static double use48_3(const std::vector< double > & a0, const std::vector< double > & a1, double a2) { return histogram_quantile(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static std::vector< double > use53_4(const std::vector< double > & a0, double a1, double a2, double a3) { return coarser_edges(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
};
struct In28_0 : Grid {
  MEMBER(::centmon::Grid, n_edges, std::vector< double >)
  MEMBER(::centmon::Grid, e_edges, std::vector< double >)
  [[gnu::used]] static std::size_t use16_0(const ::centmon::Grid& self) { return self.columns(); }
  [[gnu::used]] static std::size_t use17_0(const ::centmon::Grid& self) { return self.rows(); }
  [[gnu::used]] static std::size_t use18_0(const ::centmon::Grid& self) { return self.size(); }
  [[gnu::used]] static Interval use19_1(const ::centmon::Grid& self, std::size_t a0) { return self.column(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Interval use20_1(const ::centmon::Grid& self, std::size_t a0) { return self.row(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Grid, n_edges)
  NEXT(::centmon::Grid, n_edges, e_edges)
};
struct In29_0 : Histogram {
  MEMBER(::centmon::Histogram, grid, Grid)
  MEMBER(::centmon::Histogram, counts, std::vector< double >)
  MEMBER(::centmon::Histogram, outside, double)
  [[gnu::used]] static Histogram use31_1(Grid a0) { return empty(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use33_3(::centmon::Histogram& self, double a0, double a1, double a2) { return self.fill(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static double use36_0(const ::centmon::Histogram& self) { return self.total(); }
  [[gnu::used]] static std::vector< double > use37_0(const ::centmon::Histogram& self) { return self.column_sums(); }
  [[gnu::used]] static std::vector< double > use38_0(const ::centmon::Histogram& self) { return self.row_sums(); }
  [[gnu::used]] static Histogram use42_1(const ::centmon::Histogram& self, Grid a0) { return self.rebinned(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Histogram, grid)
  NEXT(::centmon::Histogram, grid, counts)
  NEXT(::centmon::Histogram, counts, outside)
};
struct In30 {
  using struct11 = Estimate*;
  using struct18 = LikelihoodProblem*;
  using struct37 = LikelihoodFit*;
  [[gnu::used]] static LikelihoodFit use53_1(const LikelihoodProblem & a0) { return fit_likelihood(std::forward<decltype(a0)>(a0)); }
  using struct56 = Agreement*;
};
struct In31_0 : Agreement {
  MEMBER(::centmon::Agreement, chi2, double)
  MEMBER(::centmon::Agreement, bins, int)
  MEMBER(::centmon::Agreement, misplaced_share, double)
  [[gnu::used]] static Agreement use63_2(const std::vector< double > & a0, const std::vector< double > & a1) { return of(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static Agreement use63_3(const std::vector< double > & a0, const std::vector< double > & a1, double a2) { return of(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  FIRST(::centmon::Agreement, chi2)
  NEXT(::centmon::Agreement, chi2, bins)
  NEXT(::centmon::Agreement, bins, misplaced_share)
};
struct In32_0 : Estimate {
  MEMBER(::centmon::Estimate, value, double)
  MEMBER(::centmon::Estimate, error, double)
  FIRST(::centmon::Estimate, value)
  NEXT(::centmon::Estimate, value, error)
};
struct In33_0 : LikelihoodFit {
  MEMBER(::centmon::LikelihoodFit, failure, std::string)
  MEMBER(::centmon::LikelihoodFit, parameters, std::vector< double >)
  MEMBER(::centmon::LikelihoodFit, covariance, std::vector< double >)
  MEMBER(::centmon::LikelihoodFit, expected, std::vector< double >)
  MEMBER(::centmon::LikelihoodFit, sensitivity, std::vector< std::vector< double > >)
  [[gnu::used]] static Estimate use47_1(const ::centmon::LikelihoodFit& self, std::size_t a0) { return self.estimate(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Estimate use48_0(const ::centmon::LikelihoodFit& self) { return self.epsilon(); }
  FIRST(::centmon::LikelihoodFit, failure)
  NEXT(::centmon::LikelihoodFit, failure, parameters)
  NEXT(::centmon::LikelihoodFit, parameters, covariance)
  NEXT(::centmon::LikelihoodFit, covariance, expected)
  NEXT(::centmon::LikelihoodFit, expected, sensitivity)
};
struct In34_0 : LikelihoodProblem {
  MEMBER(::centmon::LikelihoodProblem, counts, std::vector< double >)
  MEMBER(::centmon::LikelihoodProblem, recorded, double)
  MEMBER(::centmon::LikelihoodProblem, variance_per_count, double)
  MEMBER(::centmon::LikelihoodProblem, probabilities, std::function< std::vector< double >(const std::vector< double > &)>)
  MEMBER(::centmon::LikelihoodProblem, start, std::vector< double >)
  MEMBER(::centmon::LikelihoodProblem, derivative_step, double)
  MEMBER(::centmon::LikelihoodProblem, epsilon, std::optional< Estimate >)
  MEMBER(::centmon::LikelihoodProblem, background, std::function< std::vector< double >(const std::vector< double > &)>)
  MEMBER(::centmon::LikelihoodProblem, max_evaluations, int)
  FIRST(::centmon::LikelihoodProblem, counts)
  NEXT(::centmon::LikelihoodProblem, counts, recorded)
  NEXT(::centmon::LikelihoodProblem, recorded, variance_per_count)
  NEXT(::centmon::LikelihoodProblem, variance_per_count, probabilities)
  NEXT(::centmon::LikelihoodProblem, probabilities, start)
  NEXT(::centmon::LikelihoodProblem, start, derivative_step)
  NEXT(::centmon::LikelihoodProblem, derivative_step, epsilon)
  NEXT(::centmon::LikelihoodProblem, epsilon, background)
  NEXT(::centmon::LikelihoodProblem, background, max_evaluations)
};
struct In35 {
  using typedef17 = ForEach*;
  using class25 = Mixture*;
  [[gnu::used]] static const char * use82_0() { return vector_instruction_set(); }
  [[gnu::used]] static Grid use86_4(const Model & a0, const Observable & a1, const Observable & a2, const Grid & a3) { return integration_grid(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
  using struct90 = ModelReach*;
};
struct In36_0 : Mixture {
  static_assert(Precision::full < Precision::single);
  [[gnu::used]] static void use31_1(const Model & a0) { return static_cast<void>(::centmon::Mixture(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static void use31_2(const Model & a0, Precision a1) { return static_cast<void>(::centmon::Mixture(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1))); }
  [[gnu::used]] static NodeValues use34_2(const ::centmon::Mixture& self, Interval a0, Interval a1) { return self.joint(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  using struct37 = Scores*;
  using struct44 = Margin*;
  [[gnu::used]] static Margin use50_1(const ::centmon::Mixture& self, Interval a0) { return self.hits_margin(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Margin use51_1(const ::centmon::Mixture& self, Interval a0) { return self.energy_margin(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static NodeValues use52_2(const ::centmon::Mixture& self, const Margin & a0, const Margin & a1) { return self.joint(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static float use57_5(const ::centmon::Mixture& self, Interval a0, Interval a1, const NodeFloats & a2, const NodeFloats & a3, float * a4) { return self.quick_posterior(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3), std::forward<decltype(a4)>(a4)); }
  using typedef60 = Visitor*;
  [[gnu::used]] static void use63_3(const ::centmon::Mixture& self, const std::vector< Interval > & a0, const std::vector< Interval > & a1, const Visitor & a2) { return self.scan(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static void use65_2(const ::centmon::Mixture& self, const Grid & a0, const Visitor & a1) { return self.scan(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::vector< double > use68_1(const ::centmon::Mixture& self, const Grid & a0) { return self.bin_probabilities(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::vector< double > use73_2(const ::centmon::Mixture& self, const Grid & a0, const Moments & a1) { return self.bin_probabilities(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::vector< double > use73_3(const ::centmon::Mixture& self, const Grid & a0, const Moments & a1, const ForEach & a2) { return self.bin_probabilities(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
};
struct In37_0 : Mixture { struct In37_1 : Margin {
  MEMBER(::centmon::Mixture::Margin, cell, Interval)
  MEMBER(::centmon::Mixture::Margin, probability, NodeValues)
  MEMBER(::centmon::Mixture::Margin, scores, std::optional< Scores >)
  MEMBER(::centmon::Mixture::Margin, rounded, NodeFloats)
  FIRST(::centmon::Mixture::Margin, cell)
  NEXT(::centmon::Mixture::Margin, cell, probability)
  NEXT(::centmon::Mixture::Margin, probability, scores)
  NEXT(::centmon::Mixture::Margin, scores, rounded)
};};
struct In38_0 : Mixture { struct In38_1 : Scores {
  MEMBER(::centmon::Mixture::Scores, mean, NodeValues)
  MEMBER(::centmon::Mixture::Scores, sharpness, NodeValues)
  MEMBER(::centmon::Mixture::Scores, top, NodeValues)
  FIRST(::centmon::Mixture::Scores, mean)
  NEXT(::centmon::Mixture::Scores, mean, sharpness)
  NEXT(::centmon::Mixture::Scores, sharpness, top)
};};
struct In39_0 : ModelReach {
  MEMBER(::centmon::ModelReach, n_hits, double)
  MEMBER(::centmon::ModelReach, e_sp, double)
  [[gnu::used]] static ModelReach use94_1(const Model & a0) { return of(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::ModelReach, n_hits)
  NEXT(::centmon::ModelReach, n_hits, e_sp)
};
struct In40 {
  using struct9 = Chebyshev*;
  using struct16 = Moments*;
  using struct26 = MomentCurves*;
  using struct37 = Response*;
  using struct50 = Kernel*;
  [[gnu::used]] static const char * use66_1(Kernel::Type a0) { return to_string(std::forward<decltype(a0)>(a0)); }
  using struct69 = ImpactParameterMap*;
  using struct77 = Model*;
  using struct96 = GammaShape*;
  using struct107 = Rotation*;
  [[gnu::used]] static double use118_1(const Model & a0) { return energy_scale(std::forward<decltype(a0)>(a0)); }
};
struct In41_0 : Chebyshev {
  MEMBER(::centmon::Chebyshev, coefficients, std::vector< double >)
  [[gnu::used]] static double use12_1(const ::centmon::Chebyshev& self, double a0) { return self.operator()(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Chebyshev, coefficients)
};
struct In42_0 : GammaShape {
  MEMBER(::centmon::GammaShape, k, double)
  MEMBER(::centmon::GammaShape, theta, double)
  [[gnu::used]] static GammaShape use100_2(double a0, double a1) { return from_moments(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  FIRST(::centmon::GammaShape, k)
  NEXT(::centmon::GammaShape, k, theta)
};
struct In43_0 : ImpactParameterMap {
  MEMBER(::centmon::ImpactParameterMap, c_b, std::vector< double >)
  MEMBER(::centmon::ImpactParameterMap, b, std::vector< double >)
  [[gnu::used]] static double use73_1(const ::centmon::ImpactParameterMap& self, double a0) { return self.operator()(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::ImpactParameterMap, c_b)
  NEXT(::centmon::ImpactParameterMap, c_b, b)
};
struct In44_0 : Kernel {
  static_assert(Type::rotated_gamma < Type::gamma_copula);
  static_assert(Type::gamma_copula < Type::normal);
  static_assert(Scaling::hits_lead < Scaling::energy_leads);
  static_assert(Scaling::energy_leads < Scaling::fixed);
  MEMBER(::centmon::Kernel, type, Type)
  MEMBER(::centmon::Kernel, scaling, Scaling)
  MEMBER(::centmon::Kernel, energy_scale, double)
  MEMBER(::centmon::Kernel, guard, double)
  FIRST(::centmon::Kernel, type)
  NEXT(::centmon::Kernel, type, scaling)
  NEXT(::centmon::Kernel, scaling, energy_scale)
  NEXT(::centmon::Kernel, energy_scale, guard)
};
struct In45_0 : Model {
  MEMBER(::centmon::Model, curves, MomentCurves)
  MEMBER(::centmon::Model, response, Response)
  MEMBER(::centmon::Model, kernel, Kernel)
  MEMBER(::centmon::Model, impact_parameter, ImpactParameterMap)
  [[gnu::used]] static bool use83_0(const ::centmon::Model& self) { return self.has_energy(); }
  [[gnu::used]] static bool use84_0(const ::centmon::Model& self) { return self.has_b(); }
  [[gnu::used]] static bool use86_0(const ::centmon::Model& self) { return self.rises_with_b(); }
  [[gnu::used]] static Moments use89_1(const ::centmon::Model& self, double a0) { return self.moments(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Moments use92_2(const ::centmon::Model& self, double a0, double a1) { return self.average_moments(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  FIRST(::centmon::Model, curves)
  NEXT(::centmon::Model, curves, response)
  NEXT(::centmon::Model, response, kernel)
  NEXT(::centmon::Model, kernel, impact_parameter)
};
struct In46_0 : MomentCurves {
  MEMBER(::centmon::MomentCurves, log_mean_n, Chebyshev)
  MEMBER(::centmon::MomentCurves, log_variance_n, Chebyshev)
  MEMBER(::centmon::MomentCurves, log_mean_e, Chebyshev)
  MEMBER(::centmon::MomentCurves, log_variance_e, Chebyshev)
  MEMBER(::centmon::MomentCurves, atanh_correlation, Chebyshev)
  [[gnu::used]] static Moments use33_1(const ::centmon::MomentCurves& self, double a0) { return self.at(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::MomentCurves, log_mean_n)
  NEXT(::centmon::MomentCurves, log_mean_n, log_variance_n)
  NEXT(::centmon::MomentCurves, log_variance_n, log_mean_e)
  NEXT(::centmon::MomentCurves, log_mean_e, log_variance_e)
  NEXT(::centmon::MomentCurves, log_variance_e, atanh_correlation)
};
struct In47_0 : Moments {
  MEMBER(::centmon::Moments, mean_n, double)
  MEMBER(::centmon::Moments, variance_n, double)
  MEMBER(::centmon::Moments, mean_e, double)
  MEMBER(::centmon::Moments, variance_e, double)
  MEMBER(::centmon::Moments, covariance, double)
  FIRST(::centmon::Moments, mean_n)
  NEXT(::centmon::Moments, mean_n, variance_n)
  NEXT(::centmon::Moments, variance_n, mean_e)
  NEXT(::centmon::Moments, mean_e, variance_e)
  NEXT(::centmon::Moments, variance_e, covariance)
};
struct In48_0 : Response {
  MEMBER(::centmon::Response, alpha_n, double)
  MEMBER(::centmon::Response, beta_n, double)
  MEMBER(::centmon::Response, alpha_e, double)
  MEMBER(::centmon::Response, beta_e, double)
  static_assert(sizeof(variance_floor) > 0);
  [[gnu::used]] static Moments use46_1(const ::centmon::Response& self, const Moments & a0) { return self.apply(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Response, alpha_n)
  NEXT(::centmon::Response, alpha_n, beta_n)
  NEXT(::centmon::Response, beta_n, alpha_e)
  NEXT(::centmon::Response, alpha_e, beta_e)
};
struct In49_0 : Rotation {
  MEMBER(::centmon::Rotation, phi, double)
  MEMBER(::centmon::Rotation, mean_1, double)
  MEMBER(::centmon::Rotation, variance_1, double)
  MEMBER(::centmon::Rotation, mean_2, double)
  MEMBER(::centmon::Rotation, variance_2, double)
  [[gnu::used]] static Rotation use114_2(const Moments & a0, double a1) { return of(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  FIRST(::centmon::Rotation, phi)
  NEXT(::centmon::Rotation, phi, mean_1)
  NEXT(::centmon::Rotation, mean_1, variance_1)
  NEXT(::centmon::Rotation, variance_1, mean_2)
  NEXT(::centmon::Rotation, mean_2, variance_2)
};
struct In50 {
  static_assert(sizeof(node_count) > 0);
  using typedef13 = NodeValues*;
  using struct14 = NodeFloats*;
  using typedef15 = NodeEdges*;
  [[gnu::used]] static double use19_1(double a0) { return graded_c_b(std::forward<decltype(a0)>(a0)); }
  using struct22 = Nodes*;
  using struct31 = NodeImpacts*;
  using struct40 = PosteriorSummary*;
};
struct In51_0 : NodeImpacts {
  MEMBER(::centmon::NodeImpacts, edges, NodeEdges)
  MEMBER(::centmon::NodeImpacts, mean, NodeValues)
  MEMBER(::centmon::NodeImpacts, mean_square, NodeValues)
  [[gnu::used]] static NodeImpacts use36_1(const ImpactParameterMap & a0) { return of(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::NodeImpacts, edges)
  NEXT(::centmon::NodeImpacts, edges, mean)
  NEXT(::centmon::NodeImpacts, mean, mean_square)
};
struct In52_0 : Nodes {
  MEMBER(::centmon::Nodes, edges, NodeEdges)
  MEMBER(::centmon::Nodes, c_b, NodeValues)
  MEMBER(::centmon::Nodes, prior, NodeValues)
  [[gnu::used]] static const Nodes & use27_0() { return get(); }
  FIRST(::centmon::Nodes, edges)
  NEXT(::centmon::Nodes, edges, c_b)
  NEXT(::centmon::Nodes, c_b, prior)
};
struct In53_0 : PosteriorSummary {
  MEMBER(::centmon::PosteriorSummary, probability, double)
  MEMBER(::centmon::PosteriorSummary, centrality, double)
  MEMBER(::centmon::PosteriorSummary, b_mean, double)
  MEMBER(::centmon::PosteriorSummary, b_sigma, double)
  MEMBER(::centmon::PosteriorSummary, b_low, double)
  MEMBER(::centmon::PosteriorSummary, b_high, double)
  [[gnu::used]] static PosteriorSummary use49_2(const NodeValues & a0, const NodeImpacts & a1) { return of(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  FIRST(::centmon::PosteriorSummary, probability)
  NEXT(::centmon::PosteriorSummary, probability, centrality)
  NEXT(::centmon::PosteriorSummary, centrality, b_mean)
  NEXT(::centmon::PosteriorSummary, b_mean, b_sigma)
  NEXT(::centmon::PosteriorSummary, b_sigma, b_low)
  NEXT(::centmon::PosteriorSummary, b_low, b_high)
};
struct In54 {
  using struct11 = Interval*;
  using struct24 = Observable*;
};
struct In55_0 : Interval {
  MEMBER(::centmon::Interval, low, double)
  MEMBER(::centmon::Interval, high, double)
  [[gnu::used]] static double use15_0(const ::centmon::Interval& self) { return self.centre(); }
  [[gnu::used]] static double use16_0(const ::centmon::Interval& self) { return self.width(); }
  [[gnu::used]] static bool use17_0(const ::centmon::Interval& self) { return self.open_below(); }
  FIRST(::centmon::Interval, low)
  NEXT(::centmon::Interval, low, high)
};
struct In56_0 : Observable {
  MEMBER(::centmon::Observable, title, std::string)
  MEMBER(::centmon::Observable, unit, std::string)
  MEMBER(::centmon::Observable, step, double)
  MEMBER(::centmon::Observable, low, double)
  MEMBER(::centmon::Observable, cell, double)
  [[gnu::used]] static double use31_1(const ::centmon::Observable& self, double a0) { return self.edge(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Interval use32_1(const ::centmon::Observable& self, double a0) { return self.cell_at(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static double use33_1(const ::centmon::Observable& self, double a0) { return self.index_of(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Interval use36_1(const ::centmon::Observable& self, double a0) { return self.cell_of(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Observable, title)
  NEXT(::centmon::Observable, title, unit)
  NEXT(::centmon::Observable, unit, step)
  NEXT(::centmon::Observable, step, low)
  NEXT(::centmon::Observable, low, cell)
};
struct In57 {
  [[gnu::used]] static void use12_3(int a0, std::size_t a1, const std::function< void(std::size_t)> & a2) { return parallel_for(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  using class16 = ThreadTeam*;
  [[gnu::used]] static auto use31_1(int a0) { return on_threads(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::size_t use38_1(int a0) { return thread_count(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use41_1(int a0) { return check_threads(std::forward<decltype(a0)>(a0)); }
};
struct In58_0 : ThreadTeam {
  [[gnu::used]] static void use18_1(int a0) { return static_cast<void>(::centmon::ThreadTeam(std::forward<decltype(a0)>(a0))); }
};
struct In59 {
  [[gnu::used]] static NodeValues use10_3(const Model & a0, Interval a1, Interval a2) { return reference_joint(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static PosteriorSummary use13_3(const Calibration & a0, double a1, double a2) { return reference_posterior(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static int use16_3(const Calibration & a0, double a1, double a2) { return reference_class(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
};
struct In60 {
  using struct10 = FileFormat*;
  [[gnu::used]] static std::string use16_2(std::string a0, FileFormat a1) { return seal(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  using struct18 = Unsealed*;
  [[gnu::used]] static Unsealed use26_3(std::string_view a0, FileFormat a1, const std::string & a2) { return unseal(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static std::string use29_1(const std::string & a0) { return read_file(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use33_2(const std::string & a0, std::string_view a1) { return write_file_atomically(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In61_0 : FileFormat {
  MEMBER(::centmon::FileFormat, kind, std::string_view)
  MEMBER(::centmon::FileFormat, version, std::uint32_t)
  FIRST(::centmon::FileFormat, kind)
  NEXT(::centmon::FileFormat, kind, version)
};
struct In62_0 : Unsealed {
  MEMBER(::centmon::Unsealed, payload, std::string)
  MEMBER(::centmon::Unsealed, version, std::uint32_t)
  MEMBER(::centmon::Unsealed, checksum, std::string)
  FIRST(::centmon::Unsealed, payload)
  NEXT(::centmon::Unsealed, payload, version)
  NEXT(::centmon::Unsealed, version, checksum)
};
struct In63 {
  [[gnu::used]] static std::string use11_1(std::string_view a0) { return valid_utf8(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use15_1(std::string_view a0) { return printable(std::forward<decltype(a0)>(a0)); }
  using class19 = TextDecoder*;
};
struct In64_0 : TextDecoder {
  [[gnu::used]] static void use22_2(::centmon::TextDecoder& self, std::string & a0, std::string & a1) { return self.decode(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In65 {
  using struct8 = Uncertainty*;
};
struct In66_0 : Uncertainty {
  MEMBER(::centmon::Uncertainty, data, double)
  MEMBER(::centmon::Uncertainty, simulation, double)
  MEMBER(::centmon::Uncertainty, anchor, double)
  MEMBER(::centmon::Uncertainty, generator, double)
  [[gnu::used]] static double use14_0(const ::centmon::Uncertainty& self) { return self.statistical(); }
  [[gnu::used]] static double use15_0(const ::centmon::Uncertainty& self) { return self.total(); }
  FIRST(::centmon::Uncertainty, data)
  NEXT(::centmon::Uncertainty, data, simulation)
  NEXT(::centmon::Uncertainty, simulation, anchor)
  NEXT(::centmon::Uncertainty, anchor, generator)
};
struct In67 {
  [[gnu::used]] static const char * use6_0() { return version(); }
};
struct In68 {
  static_assert(FitMethod::scaled < FitMethod::gamma_fit);
  static_assert(FitMethod::gamma_fit < FitMethod::glauber);
  [[gnu::used]] static const char * use21_1(FitMethod a0) { return to_string(std::forward<decltype(a0)>(a0)); }
  using struct24 = FitOptions*;
  [[gnu::used]] static Calibration use65_3(const std::vector< Simulation > & a0, const RecordedData & a1, const FitOptions & a2) { return calibrate(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
};
struct In69_0 : FitOptions {
  MEMBER(::centmon::FitOptions, anchor, std::optional< double >)
  MEMBER(::centmon::FitOptions, fit_max, std::optional< double >)
  MEMBER(::centmon::FitOptions, epsilon, std::optional< Estimate >)
  MEMBER(::centmon::FitOptions, edges, std::vector< double >)
  MEMBER(::centmon::FitOptions, degree, int)
  MEMBER(::centmon::FitOptions, energy_scale, std::optional< double >)
  MEMBER(::centmon::FitOptions, guard, double)
  MEMBER(::centmon::FitOptions, progress, Progress)
  MEMBER(::centmon::FitOptions, method, FitMethod)
  MEMBER(::centmon::FitOptions, kernel, std::optional< Kernel::Type >)
  MEMBER(::centmon::FitOptions, posterior_classes, bool)
  MEMBER(::centmon::FitOptions, shares, ClassScheme::Shares)
  MEMBER(::centmon::FitOptions, pileup, bool)
  MEMBER(::centmon::FitOptions, cross_section, std::optional< double >)
  MEMBER(::centmon::FitOptions, search_anchor, bool)
  MEMBER(::centmon::FitOptions, quick, bool)
  MEMBER(::centmon::FitOptions, threads, int)
  [[gnu::used]] static void use57_0(const ::centmon::FitOptions& self) { return self.check(); }
  [[gnu::used]] static std::vector< std::pair< std::string, std::string > > use59_0(const ::centmon::FitOptions& self) { return self.listed(); }
  FIRST(::centmon::FitOptions, anchor)
  NEXT(::centmon::FitOptions, anchor, fit_max)
  NEXT(::centmon::FitOptions, fit_max, epsilon)
  NEXT(::centmon::FitOptions, epsilon, edges)
  NEXT(::centmon::FitOptions, edges, degree)
  NEXT(::centmon::FitOptions, degree, energy_scale)
  NEXT(::centmon::FitOptions, energy_scale, guard)
  NEXT(::centmon::FitOptions, guard, progress)
  NEXT(::centmon::FitOptions, progress, method)
  NEXT(::centmon::FitOptions, method, kernel)
  NEXT(::centmon::FitOptions, kernel, posterior_classes)
  NEXT(::centmon::FitOptions, posterior_classes, shares)
  NEXT(::centmon::FitOptions, shares, pileup)
  NEXT(::centmon::FitOptions, pileup, cross_section)
  NEXT(::centmon::FitOptions, cross_section, search_anchor)
  NEXT(::centmon::FitOptions, search_anchor, quick)
  NEXT(::centmon::FitOptions, quick, threads)
};
struct In70 {
  [[gnu::used]] static std::string use11_1(const Calibration & a0) { return calibration_text(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use14_1(const Calibration & a0) { return calibration_json(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use17_1(const RectanglePosterior & a0) { return rectangle_text(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use18_1(const RectanglePosterior & a0) { return rectangle_json(std::forward<decltype(a0)>(a0)); }
};
struct In71 {
  static_assert(sizeof(default_degree) > 0);
  [[gnu::used]] static MomentCurves use18_3(const std::vector< SliceSums > & a0, bool a1, int a2) { return fit_moment_curves(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static ImpactParameterMap use20_1(const std::vector< SliceSums > & a0) { return impact_parameter_map(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::vector< std::string > use23_1(const Model & a0) { return minimum_bias_warnings(std::forward<decltype(a0)>(a0)); }
};
struct In72 {
  using typedef9 = Progress*;
  [[gnu::used]] static void use11_2(const Progress & a0, const std::string & a1) { return report(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In73 {
  using struct11 = RecordedEvent*;
  using struct18 = RecordedData*;
  using struct44 = ValueLattice*;
  using struct51 = DataOptions*;
  [[gnu::used]] static RecordedData use64_3(const std::string & a0, const DataOptions & a1, const TableOptions & a2) { return read_data(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
};
struct In74_0 : DataOptions {
  static_assert(Energy::required < Energy::ignored);
  static_assert(Energy::ignored < Energy::unless_histogram);
  MEMBER(::centmon::DataOptions, energy, Energy)
  MEMBER(::centmon::DataOptions, all_events, bool)
  FIRST(::centmon::DataOptions, energy)
  NEXT(::centmon::DataOptions, energy, all_events)
};
struct In75_0 : RecordedData {
  MEMBER(::centmon::RecordedData, hits, Observable)
  MEMBER(::centmon::RecordedData, energy, Observable)
  MEMBER(::centmon::RecordedData, histogram, Histogram)
  MEMBER(::centmon::RecordedData, monitor_grid, Grid)
  MEMBER(::centmon::RecordedData, variance_per_count, double)
  MEMBER(::centmon::RecordedData, source, Provenance::Input)
  MEMBER(::centmon::RecordedData, warnings, std::vector< std::string >)
  [[gnu::used]] static bool use31_0(const ::centmon::RecordedData& self) { return self.has_energy(); }
  [[gnu::used]] static RecordedData use35_2(const std::vector< RecordedEvent > & a0, bool a1) { return suited_to(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static RecordedData use37_2(const std::vector< RecordedEvent > & a0, bool a1) { return from_events(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static RecordedData use40_1(Histogram a0) { return from_histogram(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::RecordedData, hits)
  NEXT(::centmon::RecordedData, hits, energy)
  NEXT(::centmon::RecordedData, energy, histogram)
  NEXT(::centmon::RecordedData, histogram, monitor_grid)
  NEXT(::centmon::RecordedData, monitor_grid, variance_per_count)
  NEXT(::centmon::RecordedData, variance_per_count, source)
  NEXT(::centmon::RecordedData, source, warnings)
};
struct In76_0 : RecordedEvent {
  MEMBER(::centmon::RecordedEvent, n_hits, double)
  MEMBER(::centmon::RecordedEvent, e_sp, double)
  MEMBER(::centmon::RecordedEvent, weight, double)
  FIRST(::centmon::RecordedEvent, n_hits)
  NEXT(::centmon::RecordedEvent, n_hits, e_sp)
  NEXT(::centmon::RecordedEvent, e_sp, weight)
};
struct In77_0 : ValueLattice {
  MEMBER(::centmon::ValueLattice, step, double)
  MEMBER(::centmon::ValueLattice, origin, double)
  [[gnu::used]] static ValueLattice use48_1(std::vector< double > a0) { return of(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::ValueLattice, step)
  NEXT(::centmon::ValueLattice, step, origin)
};
struct In78 {
  using struct12 = Rectangle*;
  using struct18 = RectanglePosterior*;
  [[gnu::used]] static RectanglePosterior use27_2(const Calibration & a0, const Rectangle & a1) { return rectangle_posterior(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In79_0 : Rectangle {
  MEMBER(::centmon::Rectangle, n_hits, Interval)
  MEMBER(::centmon::Rectangle, e_sp, Interval)
  FIRST(::centmon::Rectangle, n_hits)
  NEXT(::centmon::Rectangle, n_hits, e_sp)
};
struct In80_0 : RectanglePosterior {
  MEMBER(::centmon::RectanglePosterior, rectangle, Rectangle)
  MEMBER(::centmon::RectanglePosterior, summary, PosteriorSummary)
  MEMBER(::centmon::RectanglePosterior, b_edges, std::vector< double >)
  MEMBER(::centmon::RectanglePosterior, b_probability, std::vector< double >)
  FIRST(::centmon::RectanglePosterior, rectangle)
  NEXT(::centmon::RectanglePosterior, rectangle, summary)
  NEXT(::centmon::RectanglePosterior, summary, b_edges)
  NEXT(::centmon::RectanglePosterior, b_edges, b_probability)
};
struct In81 {
  [[gnu::used]] static RecordedData use12_4(const RecordedData & a0, const std::string & a1, const DataOptions & a2, const TableOptions & a3) { return read_data_onto(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
  [[gnu::used]] static void use16_2(RecordedData & a0, const RecordedData & a1) { return add_data(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use20_2(Provenance::Input & a0, const Provenance::Input & a1) { return add_source(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In82 {
  [[gnu::used]] static std::string use13_3(const std::vector< Calibration > & a0, const std::vector< Validation > & a1, const std::string & a2) { return report_html(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static std::string use17_3(const Calibration & a0, const std::string & a1, const std::vector< Simulation > & a2) { return fit_report_html(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static std::string use17_4(const Calibration & a0, const std::string & a1, const std::vector< Simulation > & a2, int a3) { return fit_report_html(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
};
struct In83 {
  [[gnu::used]] static bool use12_1(const std::string & a0) { return is_root_path(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static int use16_1(const std::vector< std::string > & a0) { return run_root_tool(std::forward<decltype(a0)>(a0)); }
};
struct In84 {
  using struct14 = SimulateOptions*;
  using struct40 = GeneratedEvent*;
  using struct52 = SimulateSummary*;
  [[gnu::used]] static SimulateSummary use59_2(const SimulateOptions & a0, const std::function< void(const std::vector< GeneratedEvent > &)> & a1) { return simulate(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static SimulateSummary use64_2(const SimulateOptions & a0, const std::string & a1) { return simulate_to_file(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In85_0 : GeneratedEvent {
  MEMBER(::centmon::GeneratedEvent, b, double)
  MEMBER(::centmon::GeneratedEvent, n_hits, double)
  MEMBER(::centmon::GeneratedEvent, e_sp, double)
  MEMBER(::centmon::GeneratedEvent, hodoscope, double)
  MEMBER(::centmon::GeneratedEvent, n_part, int)
  MEMBER(::centmon::GeneratedEvent, n_coll, int)
  MEMBER(::centmon::GeneratedEvent, n_tracks, int)
  MEMBER(::centmon::GeneratedEvent, n_barrel, int)
  MEMBER(::centmon::GeneratedEvent, triggered, bool)
  FIRST(::centmon::GeneratedEvent, b)
  NEXT(::centmon::GeneratedEvent, b, n_hits)
  NEXT(::centmon::GeneratedEvent, n_hits, e_sp)
  NEXT(::centmon::GeneratedEvent, e_sp, hodoscope)
  NEXT(::centmon::GeneratedEvent, hodoscope, n_part)
  NEXT(::centmon::GeneratedEvent, n_part, n_coll)
  NEXT(::centmon::GeneratedEvent, n_coll, n_tracks)
  NEXT(::centmon::GeneratedEvent, n_tracks, n_barrel)
  NEXT(::centmon::GeneratedEvent, n_barrel, triggered)
};
struct In86_0 : SimulateOptions {
  MEMBER(::centmon::SimulateOptions, projectile, std::string)
  MEMBER(::centmon::SimulateOptions, target, std::string)
  MEMBER(::centmon::SimulateOptions, sigma_nn_mb, double)
  MEMBER(::centmon::SimulateOptions, events, std::uint64_t)
  MEMBER(::centmon::SimulateOptions, seed, std::uint64_t)
  MEMBER(::centmon::SimulateOptions, f, double)
  MEMBER(::centmon::SimulateOptions, mu, double)
  MEMBER(::centmon::SimulateOptions, k, double)
  MEMBER(::centmon::SimulateOptions, beam_energy_gev, double)
  MEMBER(::centmon::SimulateOptions, hole_cm, double)
  MEMBER(::centmon::SimulateOptions, resolution, double)
  MEMBER(::centmon::SimulateOptions, barrel_threshold, int)
  MEMBER(::centmon::SimulateOptions, threads, int)
  MEMBER(::centmon::SimulateOptions, progress, Progress)
  [[gnu::used]] static void use36_0(const ::centmon::SimulateOptions& self) { return self.check(); }
  FIRST(::centmon::SimulateOptions, projectile)
  NEXT(::centmon::SimulateOptions, projectile, target)
  NEXT(::centmon::SimulateOptions, target, sigma_nn_mb)
  NEXT(::centmon::SimulateOptions, sigma_nn_mb, events)
  NEXT(::centmon::SimulateOptions, events, seed)
  NEXT(::centmon::SimulateOptions, seed, f)
  NEXT(::centmon::SimulateOptions, f, mu)
  NEXT(::centmon::SimulateOptions, mu, k)
  NEXT(::centmon::SimulateOptions, k, beam_energy_gev)
  NEXT(::centmon::SimulateOptions, beam_energy_gev, hole_cm)
  NEXT(::centmon::SimulateOptions, hole_cm, resolution)
  NEXT(::centmon::SimulateOptions, resolution, barrel_threshold)
  NEXT(::centmon::SimulateOptions, barrel_threshold, threads)
  NEXT(::centmon::SimulateOptions, threads, progress)
};
struct In87_0 : SimulateSummary {
  MEMBER(::centmon::SimulateSummary, events, std::uint64_t)
  MEMBER(::centmon::SimulateSummary, triggered, std::uint64_t)
  MEMBER(::centmon::SimulateSummary, cross_section_barn, Estimate)
  FIRST(::centmon::SimulateSummary, events)
  NEXT(::centmon::SimulateSummary, events, triggered)
  NEXT(::centmon::SimulateSummary, triggered, cross_section_barn)
};
struct In88 {
  using struct15 = SimulatedEvent*;
  using struct27 = SliceSums*;
  using class41 = Simulation*;
  [[gnu::used]] static Simulation use83_3(const std::string & a0, bool a1, const TableOptions & a2) { return read_simulation(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static Simulation use86_2(const std::string & a0, const TableOptions & a1) { return read_geometry(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In89_0 : SimulatedEvent {
  MEMBER(::centmon::SimulatedEvent, b, double)
  MEMBER(::centmon::SimulatedEvent, n_hits, double)
  MEMBER(::centmon::SimulatedEvent, e_sp, double)
  MEMBER(::centmon::SimulatedEvent, weight, double)
  MEMBER(::centmon::SimulatedEvent, n_part, double)
  MEMBER(::centmon::SimulatedEvent, n_coll, double)
  MEMBER(::centmon::SimulatedEvent, entries, double)
  FIRST(::centmon::SimulatedEvent, b)
  NEXT(::centmon::SimulatedEvent, b, n_hits)
  NEXT(::centmon::SimulatedEvent, n_hits, e_sp)
  NEXT(::centmon::SimulatedEvent, e_sp, weight)
  NEXT(::centmon::SimulatedEvent, weight, n_part)
  NEXT(::centmon::SimulatedEvent, n_part, n_coll)
  NEXT(::centmon::SimulatedEvent, n_coll, entries)
};
struct In90_0 : Simulation {
  static_assert(sizeof(slice_fm) > 0);
  static_assert(sizeof(largest_b_fm) > 0);
  static_assert(sizeof(replica_count) > 0);
  using struct49 = State*;
  [[gnu::used]] static void use58_1(bool a0) { return static_cast<void>(::centmon::Simulation(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static void use59_1(State a0) { return static_cast<void>(::centmon::Simulation(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static void use62_1(::centmon::Simulation& self, const SimulatedEvent & a0) { return self.add(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use65_1(::centmon::Simulation& self, const Simulation & a0) { return self.merge(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static const State & use67_0(const ::centmon::Simulation& self) { return self.state(); }
  [[gnu::used]] static bool use68_0(const ::centmon::Simulation& self) { return self.has_energy(); }
  [[gnu::used]] static std::vector< SliceSums > use70_0(const ::centmon::Simulation& self) { return self.slices(); }
  [[gnu::used]] static std::vector< SliceSums > use71_1(const ::centmon::Simulation& self, std::size_t a0) { return self.replica(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static const std::vector< SimulatedEvent > & use73_0(const ::centmon::Simulation& self) { return self.sample(); }
  MEMBER(::centmon::Simulation, source, Provenance::Input)
  MEMBER(::centmon::Simulation, warnings, std::vector< std::string >)
};
struct In91_0 : Simulation { struct In91_1 : State {
  MEMBER(::centmon::Simulation::State, has_energy, bool)
  MEMBER(::centmon::Simulation::State, sums, std::vector< std::array< SliceSums, replica_count+1 > >)
  MEMBER(::centmon::Simulation::State, sample, std::vector< SimulatedEvent >)
  MEMBER(::centmon::Simulation::State, added, std::uint64_t)
  MEMBER(::centmon::Simulation::State, sample_stride, std::uint64_t)
  FIRST(::centmon::Simulation::State, has_energy)
  NEXT(::centmon::Simulation::State, has_energy, sums)
  NEXT(::centmon::Simulation::State, sums, sample)
  NEXT(::centmon::Simulation::State, sample, added)
  NEXT(::centmon::Simulation::State, added, sample_stride)
};};
struct In92_0 : SliceSums {
  static_assert(Term::w < Term::ww);
  static_assert(Term::ww < Term::b);
  static_assert(Term::b < Term::n);
  static_assert(Term::n < Term::nn);
  static_assert(Term::nn < Term::e);
  static_assert(Term::e < Term::ee);
  static_assert(Term::ee < Term::ne);
  static_assert(Term::ne < Term::n_part);
  static_assert(Term::n_part < Term::n_coll);
  static_assert(Term::n_coll < Term::term_count);
  MEMBER(::centmon::SliceSums, terms, std::array< double, term_count >)
  [[gnu::used]] static double use31_1(const ::centmon::SliceSums& self, Term a0) { return self.operator[](std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static double use32_1(const ::centmon::SliceSums& self, Term a0) { return self.mean(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static double use34_0(const ::centmon::SliceSums& self) { return self.entries(); }
  [[gnu::used]] static void use37_1(::centmon::SliceSums& self, const SliceSums & a0) { return self.add(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use37_2(::centmon::SliceSums& self, const SliceSums & a0, double a1) { return self.add(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  FIRST(::centmon::SliceSums, terms)
};
struct In93 {
  using struct15 = TableOptions*;
  using class25 = TableReader*;
  [[gnu::used]] static std::string use68_1(const std::string & a0) { return file_sha256(std::forward<decltype(a0)>(a0)); }
};
struct In94_0 : TableOptions {
  MEMBER(::centmon::TableOptions, columns, std::map< std::string, std::string >)
  MEMBER(::centmon::TableOptions, decimal_mark, std::optional< char >)
  MEMBER(::centmon::TableOptions, progress, Progress)
  FIRST(::centmon::TableOptions, columns)
  NEXT(::centmon::TableOptions, columns, decimal_mark)
  NEXT(::centmon::TableOptions, decimal_mark, progress)
};
struct In95_0 : TableReader {
  using typedef27 = Layout*;
  [[gnu::used]] static void use31_3(const std::string & a0, const std::vector< Layout > & a1, TableOptions a2) { return static_cast<void>(::centmon::TableReader(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2))); }
  [[gnu::used]] static std::size_t use37_0(const ::centmon::TableReader& self) { return self.layout(); }
  [[gnu::used]] static std::optional< std::size_t > use39_1(const ::centmon::TableReader& self, const std::string & a0) { return self.find(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::size_t use41_1(const ::centmon::TableReader& self, const std::string & a0) { return self.column(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use43_1(const ::centmon::TableReader& self, std::size_t a0) { return self.unit(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static bool use46_0(::centmon::TableReader& self) { return self.next(); }
  [[gnu::used]] static double use50_1(const ::centmon::TableReader& self, std::size_t a0) { return self.number(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use53_0(const ::centmon::TableReader& self) { return self.where(); }
  [[gnu::used]] static std::uint64_t use54_0(const ::centmon::TableReader& self) { return self.line(); }
  [[gnu::used]] static const std::string & use55_0(const ::centmon::TableReader& self) { return self.name(); }
  [[gnu::used]] static std::uint64_t use56_0(const ::centmon::TableReader& self) { return self.rows(); }
  [[gnu::used]] static std::string use58_0(const ::centmon::TableReader& self) { return self.sha256(); }
};
struct In96 {
  using struct13 = KnownEvent*;
  using struct23 = Truth*;
  [[gnu::used]] static Truth use29_3(const std::string & a0, bool a1, const TableOptions & a2) { return read_truth(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  using struct33 = Validation*;
  [[gnu::used]] static Validation use123_2(const Calibration & a0, const Truth & a1) { return validate(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static Validation use123_3(const Calibration & a0, const Truth & a1, int a2) { return validate(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static std::string use126_1(const Validation & a0) { return validation_text(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use127_1(const Validation & a0) { return validation_json(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use130_1(const std::vector< Validation > & a0) { return comparison_text(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use131_1(const std::vector< Validation > & a0) { return comparison_json(std::forward<decltype(a0)>(a0)); }
};
struct In97_0 : KnownEvent {
  MEMBER(::centmon::KnownEvent, b, double)
  MEMBER(::centmon::KnownEvent, n_hits, double)
  MEMBER(::centmon::KnownEvent, e_sp, double)
  MEMBER(::centmon::KnownEvent, weight, double)
  MEMBER(::centmon::KnownEvent, n_part, double)
  MEMBER(::centmon::KnownEvent, triggered, bool)
  FIRST(::centmon::KnownEvent, b)
  NEXT(::centmon::KnownEvent, b, n_hits)
  NEXT(::centmon::KnownEvent, n_hits, e_sp)
  NEXT(::centmon::KnownEvent, e_sp, weight)
  NEXT(::centmon::KnownEvent, weight, n_part)
  NEXT(::centmon::KnownEvent, n_part, triggered)
};
struct In98_0 : Truth {
  MEMBER(::centmon::Truth, events, std::vector< KnownEvent >)
  MEMBER(::centmon::Truth, has_trigger, bool)
  MEMBER(::centmon::Truth, warnings, std::vector< std::string >)
  FIRST(::centmon::Truth, events)
  NEXT(::centmon::Truth, events, has_trigger)
  NEXT(::centmon::Truth, has_trigger, warnings)
};
struct In99_0 : Validation {
  using struct35 = Comparison*;
  using struct42 = KernelFit*;
  using struct50 = Slice*;
  using struct67 = CurvePoint*;
  using struct74 = Class*;
  MEMBER(::centmon::Validation, name, std::string)
  MEMBER(::centmon::Validation, calibration_id, std::string)
  MEMBER(::centmon::Validation, description, std::string)
  MEMBER(::centmon::Validation, has_energy, bool)
  MEMBER(::centmon::Validation, fit, FitSummary)
  MEMBER(::centmon::Validation, true_epsilon, double)
  MEMBER(::centmon::Validation, events, double)
  MEMBER(::centmon::Validation, classified_share, double)
  MEMBER(::centmon::Validation, true_class_share, double)
  MEMBER(::centmon::Validation, b_bias, double)
  MEMBER(::centmon::Validation, b_rms, double)
  MEMBER(::centmon::Validation, centrality_rms, double)
  MEMBER(::centmon::Validation, coverage, double)
  MEMBER(::centmon::Validation, triggered_coverage, double)
  MEMBER(::centmon::Validation, largest_class_deviation, double)
  MEMBER(::centmon::Validation, classes, std::vector< Class >)
  MEMBER(::centmon::Validation, confusion, std::vector< std::vector< double > >)
  MEMBER(::centmon::Validation, slices, std::vector< Slice >)
  MEMBER(::centmon::Validation, curves, std::vector< CurvePoint >)
  MEMBER(::centmon::Validation, plane, Comparison)
  MEMBER(::centmon::Validation, hits, Comparison)
  MEMBER(::centmon::Validation, energy, Comparison)
  MEMBER(::centmon::Validation, energy_above_anchor, Comparison)
  MEMBER(::centmon::Validation, energy_below_anchor, Comparison)
  MEMBER(::centmon::Validation, warnings, std::vector< std::string >)
  FIRST(::centmon::Validation, name)
  NEXT(::centmon::Validation, name, calibration_id)
  NEXT(::centmon::Validation, calibration_id, description)
  NEXT(::centmon::Validation, description, has_energy)
  NEXT(::centmon::Validation, has_energy, fit)
  NEXT(::centmon::Validation, fit, true_epsilon)
  NEXT(::centmon::Validation, true_epsilon, events)
  NEXT(::centmon::Validation, events, classified_share)
  NEXT(::centmon::Validation, classified_share, true_class_share)
  NEXT(::centmon::Validation, true_class_share, b_bias)
  NEXT(::centmon::Validation, b_bias, b_rms)
  NEXT(::centmon::Validation, b_rms, centrality_rms)
  NEXT(::centmon::Validation, centrality_rms, coverage)
  NEXT(::centmon::Validation, coverage, triggered_coverage)
  NEXT(::centmon::Validation, triggered_coverage, largest_class_deviation)
  NEXT(::centmon::Validation, largest_class_deviation, classes)
  NEXT(::centmon::Validation, classes, confusion)
  NEXT(::centmon::Validation, confusion, slices)
  NEXT(::centmon::Validation, slices, curves)
  NEXT(::centmon::Validation, curves, plane)
  NEXT(::centmon::Validation, plane, hits)
  NEXT(::centmon::Validation, hits, energy)
  NEXT(::centmon::Validation, energy, energy_above_anchor)
  NEXT(::centmon::Validation, energy_above_anchor, energy_below_anchor)
  NEXT(::centmon::Validation, energy_below_anchor, warnings)
};
struct In100_0 : Validation { struct In100_1 : Class {
  MEMBER(::centmon::Validation::Class, from_percent, double)
  MEMBER(::centmon::Validation::Class, to_percent, double)
  MEMBER(::centmon::Validation::Class, share, double)
  MEMBER(::centmon::Validation::Class, b_mean, double)
  MEMBER(::centmon::Validation::Class, b_sigma, double)
  MEMBER(::centmon::Validation::Class, true_b_mean, Estimate)
  MEMBER(::centmon::Validation::Class, true_b_sigma, double)
  MEMBER(::centmon::Validation::Class, ideal_b_mean, double)
  MEMBER(::centmon::Validation::Class, n_part, double)
  MEMBER(::centmon::Validation::Class, true_n_part, double)
  MEMBER(::centmon::Validation::Class, b_distribution, Comparison)
  FIRST(::centmon::Validation::Class, from_percent)
  NEXT(::centmon::Validation::Class, from_percent, to_percent)
  NEXT(::centmon::Validation::Class, to_percent, share)
  NEXT(::centmon::Validation::Class, share, b_mean)
  NEXT(::centmon::Validation::Class, b_mean, b_sigma)
  NEXT(::centmon::Validation::Class, b_sigma, true_b_mean)
  NEXT(::centmon::Validation::Class, true_b_mean, true_b_sigma)
  NEXT(::centmon::Validation::Class, true_b_sigma, ideal_b_mean)
  NEXT(::centmon::Validation::Class, ideal_b_mean, n_part)
  NEXT(::centmon::Validation::Class, n_part, true_n_part)
  NEXT(::centmon::Validation::Class, true_n_part, b_distribution)
};};
struct In101_0 : Validation { struct In101_1 : Comparison {
  MEMBER(::centmon::Validation::Comparison, grid, Grid)
  MEMBER(::centmon::Validation::Comparison, observed, std::vector< double >)
  MEMBER(::centmon::Validation::Comparison, expected, std::vector< double >)
  FIRST(::centmon::Validation::Comparison, grid)
  NEXT(::centmon::Validation::Comparison, grid, observed)
  NEXT(::centmon::Validation::Comparison, observed, expected)
};};
struct In102_0 : Validation { struct In102_1 : CurvePoint {
  MEMBER(::centmon::Validation::CurvePoint, percent, double)
  MEMBER(::centmon::Validation::CurvePoint, b, double)
  MEMBER(::centmon::Validation::CurvePoint, moments, Moments)
  MEMBER(::centmon::Validation::CurvePoint, phi, double)
  FIRST(::centmon::Validation::CurvePoint, percent)
  NEXT(::centmon::Validation::CurvePoint, percent, b)
  NEXT(::centmon::Validation::CurvePoint, b, moments)
  NEXT(::centmon::Validation::CurvePoint, moments, phi)
};};
struct In103_0 : Validation { struct In103_1 : KernelFit {
  MEMBER(::centmon::Validation::KernelFit, kernel, Kernel::Type)
  MEMBER(::centmon::Validation::KernelFit, chi2, double)
  MEMBER(::centmon::Validation::KernelFit, ndf, int)
  MEMBER(::centmon::Validation::KernelFit, expected, std::vector< double >)
  FIRST(::centmon::Validation::KernelFit, kernel)
  NEXT(::centmon::Validation::KernelFit, kernel, chi2)
  NEXT(::centmon::Validation::KernelFit, chi2, ndf)
  NEXT(::centmon::Validation::KernelFit, ndf, expected)
};};
struct In104_0 : Validation { struct In104_1 : Slice {
  MEMBER(::centmon::Validation::Slice, from_percent, double)
  MEMBER(::centmon::Validation::Slice, to_percent, double)
  MEMBER(::centmon::Validation::Slice, measured, Moments)
  MEMBER(::centmon::Validation::Slice, errors, Moments)
  MEMBER(::centmon::Validation::Slice, model, Moments)
  MEMBER(::centmon::Validation::Slice, phi, double)
  MEMBER(::centmon::Validation::Slice, correlation, Estimate)
  MEMBER(::centmon::Validation::Slice, rotated_correlation, Estimate)
  MEMBER(::centmon::Validation::Slice, rotated_covariance, double)
  MEMBER(::centmon::Validation::Slice, b_bias, double)
  MEMBER(::centmon::Validation::Slice, b_rms, double)
  MEMBER(::centmon::Validation::Slice, events, Histogram)
  MEMBER(::centmon::Validation::Slice, kernels, std::vector< KernelFit >)
  FIRST(::centmon::Validation::Slice, from_percent)
  NEXT(::centmon::Validation::Slice, from_percent, to_percent)
  NEXT(::centmon::Validation::Slice, to_percent, measured)
  NEXT(::centmon::Validation::Slice, measured, errors)
  NEXT(::centmon::Validation::Slice, errors, model)
  NEXT(::centmon::Validation::Slice, model, phi)
  NEXT(::centmon::Validation::Slice, phi, correlation)
  NEXT(::centmon::Validation::Slice, correlation, rotated_correlation)
  NEXT(::centmon::Validation::Slice, rotated_correlation, rotated_covariance)
  NEXT(::centmon::Validation::Slice, rotated_covariance, b_bias)
  NEXT(::centmon::Validation::Slice, b_bias, b_rms)
  NEXT(::centmon::Validation::Slice, b_rms, events)
  NEXT(::centmon::Validation::Slice, events, kernels)
};};
struct In105 {
  using class13 = Accumulator*;
};
struct In106_0 : Accumulator {
  [[gnu::used]] static void use15_2(std::shared_ptr< const Setup > a0, Time a1) { return static_cast<void>(::centmon::Accumulator(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1))); }
  [[gnu::used]] static void use16_1(Accumulator && a0) { return static_cast<void>(::centmon::Accumulator(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static Accumulator & use17_1(::centmon::Accumulator& self, Accumulator && a0) { return self.operator=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static bool use22_2(::centmon::Accumulator& self, const EventColumns & a0, Time a1) { return self.add(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static bool use22_3(::centmon::Accumulator& self, const EventColumns & a0, Time a1, Result * a2) { return self.add(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static void use26_2(::centmon::Accumulator& self, Malformation a0, Time a1) { return self.add_malformed(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use26_3(::centmon::Accumulator& self, Malformation a0, Time a1, const EventColumns * a2) { return self.add_malformed(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static void use29_1(::centmon::Accumulator& self, Time a0) { return self.advance(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Time use31_0(const ::centmon::Accumulator& self) { return self.deadline(); }
  [[gnu::used]] static void use34_2(::centmon::Accumulator& self, Slice::End a0, Time a1) { return self.cut(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use36_2(::centmon::Accumulator& self, std::shared_ptr< const Setup > a0, Time a1) { return self.reload(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use38_1(::centmon::Accumulator& self, Gains a0) { return self.follow(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::optional< Slice > use41_0(::centmon::Accumulator& self) { return self.take(); }
  [[gnu::used]] static bool use42_0(const ::centmon::Accumulator& self) { return self.has_slice(); }
  [[gnu::used]] static const Setup & use45_0(const ::centmon::Accumulator& self) { return self.setup(); }
  [[gnu::used]] static Gains use46_0(const ::centmon::Accumulator& self) { return self.gains(); }
};
struct In107 {
  using class13 = Analyser*;
};
struct In108_0 : Analyser {
  [[gnu::used]] static void use15_1(std::shared_ptr< const Setup > a0) { return static_cast<void>(::centmon::Analyser(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static void use16_1(Analyser && a0) { return static_cast<void>(::centmon::Analyser(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static Analyser & use17_1(::centmon::Analyser& self, Analyser && a0) { return self.operator=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::optional< Snapshot > use21_1(::centmon::Analyser& self, const Slice & a0) { return self.add(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::optional< Gains > use24_0(const ::centmon::Analyser& self) { return self.gains_to_follow(); }
  [[gnu::used]] static void use28_1(::centmon::Analyser& self, RunState a0) { return self.resume(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use31_4(::centmon::Analyser& self, const std::string & a0, Level a1, const std::string & a2, Time a3) { return self.set_check(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
};
struct In109 {
  [[gnu::used]] static bool use15_1(const std::string & a0) { return is_snapshot_file(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use18_1(const std::string & a0) { return load_snapshot(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use20_2(std::string a0, const std::string & a1) { return save_snapshot(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::vector< std::string > use23_2(const std::string & a0, std::optional< std::uint32_t > a1) { return find_summaries(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  using struct26 = RunFiles*;
  [[gnu::used]] static RunFiles use30_2(const std::string & a0, std::optional< std::uint32_t > a1) { return run_files(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  using struct32 = ArchiveMerge*;
  [[gnu::used]] static Snapshot use45_1(const ArchiveMerge & a0) { return merge_archives(std::forward<decltype(a0)>(a0)); }
};
struct In110_0 : ArchiveMerge {
  MEMBER(::centmon::ArchiveMerge, paths, std::vector< std::string >)
  MEMBER(::centmon::ArchiveMerge, run, std::optional< std::uint32_t >)
  MEMBER(::centmon::ArchiveMerge, calibration, std::string)
  MEMBER(::centmon::ArchiveMerge, config, MonitorConfig)
  FIRST(::centmon::ArchiveMerge, paths)
  NEXT(::centmon::ArchiveMerge, paths, run)
  NEXT(::centmon::ArchiveMerge, run, calibration)
  NEXT(::centmon::ArchiveMerge, calibration, config)
};
struct In111_0 : RunFiles {
  MEMBER(::centmon::RunFiles, of_last_calibration, std::vector< std::string >)
  MEMBER(::centmon::RunFiles, of_earlier_ones, std::vector< std::string >)
  FIRST(::centmon::RunFiles, of_last_calibration)
  NEXT(::centmon::RunFiles, of_last_calibration, of_earlier_ones)
};
struct In112 {
  using class14 = BatchSender*;
};
struct In113_0 : BatchSender {
  [[gnu::used]] static void use17_2(const std::string & a0, Pattern a1) { return static_cast<void>(::centmon::BatchSender(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1))); }
  [[gnu::used]] static void use17_3(const std::string & a0, Pattern a1, const NetworkOptions & a2) { return static_cast<void>(::centmon::BatchSender(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2))); }
  [[gnu::used]] static void use18_1(BatchSender && a0) { return static_cast<void>(::centmon::BatchSender(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static BatchSender & use19_1(::centmon::BatchSender& self, BatchSender && a0) { return self.operator=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static bool use25_2(::centmon::BatchSender& self, int a0, double a1) { return self.wait_for_subscribers(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static bool use28_2(::centmon::BatchSender& self, const EventColumns & a0, double a1) { return self.send(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static const std::string & use31_0(const ::centmon::BatchSender& self) { return self.endpoint(); }
};
struct In114 {
  using typedef14 = centmon_monitor*;
  using struct17 = centmon_events*;
  using typedef26 = centmon_events*;
  using struct28 = centmon_estimate*;
  using typedef31 = centmon_estimate*;
  using struct34 = centmon_snapshot*;
  using typedef50 = centmon_snapshot*;
  [[gnu::used]] static centmon_monitor * use54_3(const centmon_classifier * a0, const char * a1, double a2) { return centmon_monitor_new(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static void use56_1(centmon_monitor * a0) { return centmon_monitor_free(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static int use59_4(centmon_monitor * a0, const centmon_events * a1, double a2, centmon_result * a3) { return centmon_monitor_add(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
  [[gnu::used]] static int use63_3(centmon_monitor * a0, double a1, centmon_snapshot * a2) { return centmon_monitor_poll(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static int use66_2(centmon_monitor * a0, double a1) { return centmon_monitor_end_run(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In115_0 : centmon_estimate {
  MEMBER(::centmon_estimate, value, double)
  MEMBER(::centmon_estimate, error, double)
  FIRST(::centmon_estimate, value)
  NEXT(::centmon_estimate, value, error)
  SIZE_ENDS_WITH(::centmon_estimate, error)
};
struct In116_0 : centmon_events {
  MEMBER(::centmon_events, count, size_t)
  MEMBER(::centmon_events, n_hits, const float *)
  MEMBER(::centmon_events, e_sp, const float *)
  MEMBER(::centmon_events, trigger_fired, const uint32_t *)
  MEMBER(::centmon_events, trigger_accepted, const uint32_t *)
  MEMBER(::centmon_events, run, uint32_t)
  MEMBER(::centmon_events, has_spill, int)
  MEMBER(::centmon_events, spill, uint32_t)
  FIRST(::centmon_events, count)
  NEXT(::centmon_events, count, n_hits)
  NEXT(::centmon_events, n_hits, e_sp)
  NEXT(::centmon_events, e_sp, trigger_fired)
  NEXT(::centmon_events, trigger_fired, trigger_accepted)
  NEXT(::centmon_events, trigger_accepted, run)
  NEXT(::centmon_events, run, has_spill)
  NEXT(::centmon_events, has_spill, spill)
  SIZE_ENDS_WITH(::centmon_events, spill)
};
struct In117_0 : centmon_snapshot {
  MEMBER(::centmon_snapshot, run, uint32_t)
  MEMBER(::centmon_snapshot, events_received, uint64_t)
  MEMBER(::centmon_snapshot, events_classified, uint64_t)
  MEMBER(::centmon_snapshot, class_counts, const uint64_t *)
  MEMBER(::centmon_snapshot, class_count, size_t)
  MEMBER(::centmon_snapshot, epsilon, centmon_estimate)
  MEMBER(::centmon_snapshot, alpha_n, centmon_estimate)
  MEMBER(::centmon_snapshot, alpha_e, centmon_estimate)
  MEMBER(::centmon_snapshot, alarms, size_t)
  MEMBER(::centmon_snapshot, json, const char *)
  MEMBER(::centmon_snapshot, protobuf, const void *)
  MEMBER(::centmon_snapshot, protobuf_size, size_t)
  FIRST(::centmon_snapshot, run)
  NEXT(::centmon_snapshot, run, events_received)
  NEXT(::centmon_snapshot, events_received, events_classified)
  NEXT(::centmon_snapshot, events_classified, class_counts)
  NEXT(::centmon_snapshot, class_counts, class_count)
  NEXT(::centmon_snapshot, class_count, epsilon)
  NEXT(::centmon_snapshot, epsilon, alpha_n)
  NEXT(::centmon_snapshot, alpha_n, alpha_e)
  NEXT(::centmon_snapshot, alpha_e, alarms)
  NEXT(::centmon_snapshot, alarms, json)
  NEXT(::centmon_snapshot, json, protobuf)
  NEXT(::centmon_snapshot, protobuf, protobuf_size)
  SIZE_ENDS_WITH(::centmon_snapshot, protobuf_size)
};
struct In118 {
  static_assert(Verb::status < Verb::reload);
  static_assert(Verb::reload < Verb::reset);
  static_assert(Verb::reset < Verb::end_run);
  using struct13 = ControlReply*;
  [[gnu::used]] static ControlReply use21_3(const std::string & a0, Verb a1, double a2) { return send_command(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static ControlReply use21_4(const std::string & a0, Verb a1, double a2, const NetworkOptions & a3) { return send_command(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2), std::forward<decltype(a3)>(a3)); }
};
struct In119_0 : ControlReply {
  MEMBER(::centmon::ControlReply, ok, bool)
  MEMBER(::centmon::ControlReply, message, std::string)
  MEMBER(::centmon::ControlReply, snapshot, std::string)
  FIRST(::centmon::ControlReply, ok)
  NEXT(::centmon::ControlReply, ok, message)
  NEXT(::centmon::ControlReply, message, snapshot)
};
struct In120 {
  static_assert(LogLevel::info < LogLevel::warning);
  static_assert(LogLevel::warning < LogLevel::error);
  using typedef17 = Log*;
  using struct21 = DaemonHost*;
  using class34 = Daemon*;
};
struct In121_0 : Daemon {
  [[gnu::used]] static void use38_1(DaemonConfig a0) { return static_cast<void>(::centmon::Daemon(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static void use38_2(DaemonConfig a0, DaemonHost a1) { return static_cast<void>(::centmon::Daemon(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1))); }
  [[gnu::used]] static ControlReply use45_1(::centmon::Daemon& self, Verb a0) { return self.command(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use49_0(::centmon::Daemon& self) { return self.stop(); }
  [[gnu::used]] static std::string use52_0(const ::centmon::Daemon& self) { return self.failure(); }
  using struct55 = Addresses*;
  [[gnu::used]] static const Addresses & use62_0(const ::centmon::Daemon& self) { return self.addresses(); }
};
struct In122_0 : Daemon { struct In122_1 : Addresses {
  MEMBER(::centmon::Daemon::Addresses, inputs, std::vector< std::string >)
  MEMBER(::centmon::Daemon::Addresses, publish, std::string)
  MEMBER(::centmon::Daemon::Addresses, results, std::string)
  MEMBER(::centmon::Daemon::Addresses, control, std::string)
  MEMBER(::centmon::Daemon::Addresses, http, std::string)
  FIRST(::centmon::Daemon::Addresses, inputs)
  NEXT(::centmon::Daemon::Addresses, inputs, publish)
  NEXT(::centmon::Daemon::Addresses, publish, results)
  NEXT(::centmon::Daemon::Addresses, results, control)
  NEXT(::centmon::Daemon::Addresses, control, http)
};};
struct In123_0 : DaemonHost {
  MEMBER(::centmon::DaemonHost, zmq_context, void *)
  MEMBER(::centmon::DaemonHost, log, Log)
  MEMBER(::centmon::DaemonHost, on_snapshot, std::function< void(const Snapshot &)>)
  MEMBER(::centmon::DaemonHost, reread, std::function< DaemonConfig()>)
  MEMBER(::centmon::DaemonHost, classifier, std::optional< Classifier >)
  FIRST(::centmon::DaemonHost, zmq_context)
  NEXT(::centmon::DaemonHost, zmq_context, log)
  NEXT(::centmon::DaemonHost, log, on_snapshot)
  NEXT(::centmon::DaemonHost, on_snapshot, reread)
  NEXT(::centmon::DaemonHost, reread, classifier)
};
struct In124 {
  using struct15 = RecordField*;
  using struct26 = RecordFormat*;
  using struct41 = InputConfig*;
  using struct51 = DaemonConfig*;
  [[gnu::used]] static DaemonConfig use79_1(const std::string & a0) { return load_daemon_config(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static DaemonConfig use82_2(std::string a0, const std::string & a1) { return parse_daemon_config(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In125_0 : DaemonConfig {
  MEMBER(::centmon::DaemonConfig, calibration, std::string)
  MEMBER(::centmon::DaemonConfig, inputs, std::vector< InputConfig >)
  MEMBER(::centmon::DaemonConfig, merge, bool)
  MEMBER(::centmon::DaemonConfig, publish, std::string)
  MEMBER(::centmon::DaemonConfig, results, std::string)
  MEMBER(::centmon::DaemonConfig, posterior, bool)
  MEMBER(::centmon::DaemonConfig, control, std::string)
  MEMBER(::centmon::DaemonConfig, http, std::string)
  MEMBER(::centmon::DaemonConfig, archive, std::string)
  MEMBER(::centmon::DaemonConfig, archive_megabytes, double)
  MEMBER(::centmon::DaemonConfig, queue_messages, int)
  MEMBER(::centmon::DaemonConfig, largest_message_megabytes, double)
  MEMBER(::centmon::DaemonConfig, keys, Keys)
  MEMBER(::centmon::DaemonConfig, monitor, MonitorConfig)
  [[gnu::used]] static void use74_0(const ::centmon::DaemonConfig& self) { return self.check(); }
  FIRST(::centmon::DaemonConfig, calibration)
  NEXT(::centmon::DaemonConfig, calibration, inputs)
  NEXT(::centmon::DaemonConfig, inputs, merge)
  NEXT(::centmon::DaemonConfig, merge, publish)
  NEXT(::centmon::DaemonConfig, publish, results)
  NEXT(::centmon::DaemonConfig, results, posterior)
  NEXT(::centmon::DaemonConfig, posterior, control)
  NEXT(::centmon::DaemonConfig, control, http)
  NEXT(::centmon::DaemonConfig, http, archive)
  NEXT(::centmon::DaemonConfig, archive, archive_megabytes)
  NEXT(::centmon::DaemonConfig, archive_megabytes, queue_messages)
  NEXT(::centmon::DaemonConfig, queue_messages, largest_message_megabytes)
  NEXT(::centmon::DaemonConfig, largest_message_megabytes, keys)
  NEXT(::centmon::DaemonConfig, keys, monitor)
};
struct In126_0 : InputConfig {
  MEMBER(::centmon::InputConfig, endpoint, std::string)
  MEMBER(::centmon::InputConfig, pattern, Pattern)
  MEMBER(::centmon::InputConfig, records, std::optional< RecordFormat >)
  MEMBER(::centmon::InputConfig, server_key, std::string)
  FIRST(::centmon::InputConfig, endpoint)
  NEXT(::centmon::InputConfig, endpoint, pattern)
  NEXT(::centmon::InputConfig, pattern, records)
  NEXT(::centmon::InputConfig, records, server_key)
};
struct In127_0 : RecordField {
  static_assert(Type::u8 < Type::u16);
  static_assert(Type::u16 < Type::u32);
  static_assert(Type::u32 < Type::u64);
  static_assert(Type::u64 < Type::i8);
  static_assert(Type::i8 < Type::i16);
  static_assert(Type::i16 < Type::i32);
  static_assert(Type::i32 < Type::i64);
  static_assert(Type::i64 < Type::f32);
  static_assert(Type::f32 < Type::f64);
  MEMBER(::centmon::RecordField, offset, std::size_t)
  MEMBER(::centmon::RecordField, type, Type)
  MEMBER(::centmon::RecordField, scale, double)
  [[gnu::used]] static std::size_t use22_0(const ::centmon::RecordField& self) { return self.size(); }
  FIRST(::centmon::RecordField, offset)
  NEXT(::centmon::RecordField, offset, type)
  NEXT(::centmon::RecordField, type, scale)
};
struct In128_0 : RecordFormat {
  MEMBER(::centmon::RecordFormat, size, std::size_t)
  MEMBER(::centmon::RecordFormat, header, std::size_t)
  MEMBER(::centmon::RecordFormat, big_endian, bool)
  MEMBER(::centmon::RecordFormat, topic, std::string)
  MEMBER(::centmon::RecordFormat, n_hits, std::optional< RecordField >)
  MEMBER(::centmon::RecordFormat, e_sp, std::optional< RecordField >)
  MEMBER(::centmon::RecordFormat, run, std::optional< RecordField >)
  MEMBER(::centmon::RecordFormat, spill, std::optional< RecordField >)
  MEMBER(::centmon::RecordFormat, event_id, std::optional< RecordField >)
  MEMBER(::centmon::RecordFormat, time_ns, std::optional< RecordField >)
  MEMBER(::centmon::RecordFormat, trigger_fired, std::optional< RecordField >)
  MEMBER(::centmon::RecordFormat, trigger_accepted, std::optional< RecordField >)
  FIRST(::centmon::RecordFormat, size)
  NEXT(::centmon::RecordFormat, size, header)
  NEXT(::centmon::RecordFormat, header, big_endian)
  NEXT(::centmon::RecordFormat, big_endian, topic)
  NEXT(::centmon::RecordFormat, topic, n_hits)
  NEXT(::centmon::RecordFormat, n_hits, e_sp)
  NEXT(::centmon::RecordFormat, e_sp, run)
  NEXT(::centmon::RecordFormat, run, spill)
  NEXT(::centmon::RecordFormat, spill, event_id)
  NEXT(::centmon::RecordFormat, event_id, time_ns)
  NEXT(::centmon::RecordFormat, time_ns, trigger_fired)
  NEXT(::centmon::RecordFormat, trigger_fired, trigger_accepted)
};
struct In129 {
  using struct12 = EventColumns*;
  static_assert(Malformation::unreadable < Malformation::unequal_columns);
  static_assert(Malformation::unequal_columns < Malformation::too_large);
};
struct In130_0 : EventColumns {
  MEMBER(::centmon::EventColumns, size, std::size_t)
  MEMBER(::centmon::EventColumns, n_hits, const float *)
  MEMBER(::centmon::EventColumns, e_sp, const float *)
  MEMBER(::centmon::EventColumns, trigger_fired, const std::uint32_t *)
  MEMBER(::centmon::EventColumns, trigger_accepted, const std::uint32_t *)
  MEMBER(::centmon::EventColumns, event_id, const std::uint64_t *)
  MEMBER(::centmon::EventColumns, time_ns, const std::uint64_t *)
  MEMBER(::centmon::EventColumns, run, std::uint32_t)
  MEMBER(::centmon::EventColumns, spill, std::optional< std::uint32_t >)
  MEMBER(::centmon::EventColumns, source, std::string_view)
  MEMBER(::centmon::EventColumns, input, std::uint32_t)
  MEMBER(::centmon::EventColumns, sequence, std::uint64_t)
  FIRST(::centmon::EventColumns, size)
  NEXT(::centmon::EventColumns, size, n_hits)
  NEXT(::centmon::EventColumns, n_hits, e_sp)
  NEXT(::centmon::EventColumns, e_sp, trigger_fired)
  NEXT(::centmon::EventColumns, trigger_fired, trigger_accepted)
  NEXT(::centmon::EventColumns, trigger_accepted, event_id)
  NEXT(::centmon::EventColumns, event_id, time_ns)
  NEXT(::centmon::EventColumns, time_ns, run)
  NEXT(::centmon::EventColumns, run, spill)
  NEXT(::centmon::EventColumns, spill, source)
  NEXT(::centmon::EventColumns, source, input)
  NEXT(::centmon::EventColumns, input, sequence)
};
struct In131 {
  using struct14 = DaqEvent*;
  using struct26 = PublisherConfig*;
  using class42 = EventPublisher*;
};
struct In132_0 : DaqEvent {
  MEMBER(::centmon::DaqEvent, n_hits, float)
  MEMBER(::centmon::DaqEvent, e_sp, float)
  MEMBER(::centmon::DaqEvent, run, std::uint32_t)
  MEMBER(::centmon::DaqEvent, spill, std::optional< std::uint32_t >)
  MEMBER(::centmon::DaqEvent, event_id, std::uint64_t)
  MEMBER(::centmon::DaqEvent, time_ns, std::uint64_t)
  MEMBER(::centmon::DaqEvent, trigger_fired, std::uint32_t)
  MEMBER(::centmon::DaqEvent, trigger_accepted, std::uint32_t)
  FIRST(::centmon::DaqEvent, n_hits)
  NEXT(::centmon::DaqEvent, n_hits, e_sp)
  NEXT(::centmon::DaqEvent, e_sp, run)
  NEXT(::centmon::DaqEvent, run, spill)
  NEXT(::centmon::DaqEvent, spill, event_id)
  NEXT(::centmon::DaqEvent, event_id, time_ns)
  NEXT(::centmon::DaqEvent, time_ns, trigger_fired)
  NEXT(::centmon::DaqEvent, trigger_fired, trigger_accepted)
};
struct In133_0 : EventPublisher {
  [[gnu::used]] static void use45_0() { return static_cast<void>(::centmon::EventPublisher()); }
  [[gnu::used]] static void use45_1(PublisherConfig a0) { return static_cast<void>(::centmon::EventPublisher(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static void use46_1(EventPublisher && a0) { return static_cast<void>(::centmon::EventPublisher(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static EventPublisher & use47_1(::centmon::EventPublisher& self, EventPublisher && a0) { return self.operator=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static bool use53_1(::centmon::EventPublisher& self, const DaqEvent & a0) { return self.publish(std::forward<decltype(a0)>(a0)); }
  using struct56 = Statistics*;
  [[gnu::used]] static Statistics use68_0(const ::centmon::EventPublisher& self) { return self.statistics(); }
  [[gnu::used]] static bool use71_0(const ::centmon::EventPublisher& self) { return self.has_receiver(); }
  [[gnu::used]] static void use74_0(::centmon::EventPublisher& self) { return self.flush(); }
  [[gnu::used]] static const std::string & use77_0(const ::centmon::EventPublisher& self) { return self.endpoint(); }
};
struct In134_0 : EventPublisher { struct In134_1 : Statistics {
  MEMBER(::centmon::EventPublisher::Statistics, offered, std::uint64_t)
  MEMBER(::centmon::EventPublisher::Statistics, sent, std::uint64_t)
  MEMBER(::centmon::EventPublisher::Statistics, dropped_queue_full, std::uint64_t)
  MEMBER(::centmon::EventPublisher::Statistics, dropped_no_receiver, std::uint64_t)
  [[gnu::used]] static std::uint64_t use65_0(const ::centmon::EventPublisher::Statistics& self) { return self.dropped(); }
  FIRST(::centmon::EventPublisher::Statistics, offered)
  NEXT(::centmon::EventPublisher::Statistics, offered, sent)
  NEXT(::centmon::EventPublisher::Statistics, sent, dropped_queue_full)
  NEXT(::centmon::EventPublisher::Statistics, dropped_queue_full, dropped_no_receiver)
};};
struct In135_0 : PublisherConfig {
  MEMBER(::centmon::PublisherConfig, endpoint, std::string)
  MEMBER(::centmon::PublisherConfig, source, std::string)
  MEMBER(::centmon::PublisherConfig, pattern, Pattern)
  MEMBER(::centmon::PublisherConfig, batch_events, std::size_t)
  MEMBER(::centmon::PublisherConfig, batch_seconds, double)
  MEMBER(::centmon::PublisherConfig, queue_events, std::size_t)
  MEMBER(::centmon::PublisherConfig, queue_batches, int)
  MEMBER(::centmon::PublisherConfig, network, NetworkOptions)
  FIRST(::centmon::PublisherConfig, endpoint)
  NEXT(::centmon::PublisherConfig, endpoint, source)
  NEXT(::centmon::PublisherConfig, source, pattern)
  NEXT(::centmon::PublisherConfig, pattern, batch_events)
  NEXT(::centmon::PublisherConfig, batch_events, batch_seconds)
  NEXT(::centmon::PublisherConfig, batch_seconds, queue_events)
  NEXT(::centmon::PublisherConfig, queue_events, queue_batches)
  NEXT(::centmon::PublisherConfig, queue_batches, network)
};
struct In136 {
  using class14 = Merger*;
};
struct In137_0 : Merger {
  [[gnu::used]] static void use16_2(std::shared_ptr< const Setup > a0, Time a1) { return static_cast<void>(::centmon::Merger(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1))); }
  [[gnu::used]] static void use17_1(Merger && a0) { return static_cast<void>(::centmon::Merger(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static Merger & use18_1(::centmon::Merger& self, Merger && a0) { return self.operator=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use23_2(::centmon::Merger& self, const RunState & a0, Time a1) { return self.add(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use25_0(::centmon::Merger& self) { return self.add_malformed(); }
  [[gnu::used]] static void use28_1(::centmon::Merger& self, Time a0) { return self.advance(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Time use29_0(const ::centmon::Merger& self) { return self.deadline(); }
  [[gnu::used]] static void use30_2(::centmon::Merger& self, Slice::End a0, Time a1) { return self.cut(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static void use31_2(::centmon::Merger& self, std::shared_ptr< const Setup > a0, Time a1) { return self.reload(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::optional< Slice > use32_0(::centmon::Merger& self) { return self.take(); }
};
struct In138 {
  using class18 = Monitor*;
};
struct In139_0 : Monitor {
  [[gnu::used]] static void use21_3(Classifier a0, MonitorConfig a1, Time a2) { return static_cast<void>(::centmon::Monitor(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2))); }
  [[gnu::used]] static bool use24_2(::centmon::Monitor& self, const EventColumns & a0, Time a1) { return self.add(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static bool use24_3(::centmon::Monitor& self, const EventColumns & a0, Time a1, Result * a2) { return self.add(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static void use27_2(::centmon::Monitor& self, Malformation a0, Time a1) { return self.add_malformed(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::vector< Snapshot > use30_1(::centmon::Monitor& self, Time a0) { return self.poll(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use33_1(::centmon::Monitor& self, Time a0) { return self.close_window(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use34_1(::centmon::Monitor& self, Time a0) { return self.end_run(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use35_1(::centmon::Monitor& self, Time a0) { return self.reset(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static void use37_3(::centmon::Monitor& self, Classifier a0, MonitorConfig a1, Time a2) { return self.reload(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static Gains use40_0(const ::centmon::Monitor& self) { return self.gains(); }
};
struct In140 {
  using struct13 = Limit*;
  using struct19 = CheckLimits*;
  using struct36 = Trigger*;
  using struct42 = TriggerPairNames*;
  using struct47 = MonitorConfig*;
};
struct In141_0 : CheckLimits {
  MEMBER(::centmon::CheckLimits, no_data, Limit)
  MEMBER(::centmon::CheckLimits, gain_n, Limit)
  MEMBER(::centmon::CheckLimits, gain_e, Limit)
  MEMBER(::centmon::CheckLimits, efficiency, Limit)
  MEMBER(::centmon::CheckLimits, anchor, Limit)
  MEMBER(::centmon::CheckLimits, cross_check, Limit)
  MEMBER(::centmon::CheckLimits, shape, Limit)
  MEMBER(::centmon::CheckLimits, class_shares, Limit)
  MEMBER(::centmon::CheckLimits, outside_model, Limit)
  MEMBER(::centmon::CheckLimits, data_loss, Limit)
  MEMBER(::centmon::CheckLimits, significance, double)
  MEMBER(::centmon::CheckLimits, clear_after, int)
  FIRST(::centmon::CheckLimits, no_data)
  NEXT(::centmon::CheckLimits, no_data, gain_n)
  NEXT(::centmon::CheckLimits, gain_n, gain_e)
  NEXT(::centmon::CheckLimits, gain_e, efficiency)
  NEXT(::centmon::CheckLimits, efficiency, anchor)
  NEXT(::centmon::CheckLimits, anchor, cross_check)
  NEXT(::centmon::CheckLimits, cross_check, shape)
  NEXT(::centmon::CheckLimits, shape, class_shares)
  NEXT(::centmon::CheckLimits, class_shares, outside_model)
  NEXT(::centmon::CheckLimits, outside_model, data_loss)
  NEXT(::centmon::CheckLimits, data_loss, significance)
  NEXT(::centmon::CheckLimits, significance, clear_after)
};
struct In142_0 : Limit {
  MEMBER(::centmon::Limit, warning, double)
  MEMBER(::centmon::Limit, bad, double)
  FIRST(::centmon::Limit, warning)
  NEXT(::centmon::Limit, warning, bad)
};
struct In143_0 : MonitorConfig {
  MEMBER(::centmon::MonitorConfig, window_seconds, double)
  MEMBER(::centmon::MonitorConfig, window_events, std::uint64_t)
  MEMBER(::centmon::MonitorConfig, least_events, std::uint64_t)
  MEMBER(::centmon::MonitorConfig, follow_drift, bool)
  MEMBER(::centmon::MonitorConfig, triggers, std::vector< Trigger >)
  MEMBER(::centmon::MonitorConfig, trigger_pairs, std::vector< TriggerPairNames >)
  MEMBER(::centmon::MonitorConfig, selected_trigger, std::string)
  MEMBER(::centmon::MonitorConfig, outside_epsilon, std::optional< Estimate >)
  MEMBER(::centmon::MonitorConfig, constrain_epsilon, bool)
  MEMBER(::centmon::MonitorConfig, limits, CheckLimits)
  [[gnu::used]] static void use71_0(const ::centmon::MonitorConfig& self) { return self.check(); }
  [[gnu::used]] static const Trigger * use74_1(const ::centmon::MonitorConfig& self, const std::string & a0) { return self.trigger(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static const Trigger * use76_0(const ::centmon::MonitorConfig& self) { return self.selection(); }
  FIRST(::centmon::MonitorConfig, window_seconds)
  NEXT(::centmon::MonitorConfig, window_seconds, window_events)
  NEXT(::centmon::MonitorConfig, window_events, least_events)
  NEXT(::centmon::MonitorConfig, least_events, follow_drift)
  NEXT(::centmon::MonitorConfig, follow_drift, triggers)
  NEXT(::centmon::MonitorConfig, triggers, trigger_pairs)
  NEXT(::centmon::MonitorConfig, trigger_pairs, selected_trigger)
  NEXT(::centmon::MonitorConfig, selected_trigger, outside_epsilon)
  NEXT(::centmon::MonitorConfig, outside_epsilon, constrain_epsilon)
  NEXT(::centmon::MonitorConfig, constrain_epsilon, limits)
};
struct In144_0 : Trigger {
  MEMBER(::centmon::Trigger, name, std::string)
  MEMBER(::centmon::Trigger, bit, int)
  MEMBER(::centmon::Trigger, prescale, double)
  FIRST(::centmon::Trigger, name)
  NEXT(::centmon::Trigger, name, bit)
  NEXT(::centmon::Trigger, bit, prescale)
};
struct In145_0 : TriggerPairNames {
  MEMBER(::centmon::TriggerPairNames, probe, std::string)
  MEMBER(::centmon::TriggerPairNames, reference, std::string)
  FIRST(::centmon::TriggerPairNames, probe)
  NEXT(::centmon::TriggerPairNames, probe, reference)
};
struct In146 {
  static_assert(Pattern::pub_sub < Pattern::push_pull);
  using struct16 = Keys*;
  using struct27 = NetworkOptions*;
  [[gnu::used]] static void use35_1(const std::string & a0) { return generate_keys(std::forward<decltype(a0)>(a0)); }
};
struct In147_0 : Keys {
  MEMBER(::centmon::Keys, secret_key, std::string)
  MEMBER(::centmon::Keys, allowed, std::vector< std::string >)
  MEMBER(::centmon::Keys, server_key, std::string)
  FIRST(::centmon::Keys, secret_key)
  NEXT(::centmon::Keys, secret_key, allowed)
  NEXT(::centmon::Keys, allowed, server_key)
};
struct In148_0 : NetworkOptions {
  MEMBER(::centmon::NetworkOptions, zmq_context, void *)
  MEMBER(::centmon::NetworkOptions, keys, Keys)
  FIRST(::centmon::NetworkOptions, zmq_context)
  NEXT(::centmon::NetworkOptions, zmq_context, keys)
};
struct In149 {
  using struct16 = Setup*;
  using struct29 = Source*;
  using struct38 = Slice*;
};
struct In150_0 : Setup {
  MEMBER(::centmon::Setup, classifier, Classifier)
  MEMBER(::centmon::Setup, config, MonitorConfig)
  MEMBER(::centmon::Setup, binning, Binning)
  [[gnu::used]] static std::shared_ptr< const Setup > use22_2(Classifier a0, MonitorConfig a1) { return make(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static const Calibration & use24_0(const ::centmon::Setup& self) { return self.calibration(); }
  [[gnu::used]] static Sums use25_1(const ::centmon::Setup& self, Time a0) { return self.empty_sums(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Setup, classifier)
  NEXT(::centmon::Setup, classifier, config)
  NEXT(::centmon::Setup, config, binning)
};
struct In151_0 : Slice {
  static_assert(End::nothing < End::interval);
  static_assert(End::interval < End::window);
  static_assert(End::window < End::segment);
  static_assert(End::segment < End::run);
  static_assert(End::run < End::reset);
  MEMBER(::centmon::Slice, setup, std::shared_ptr< const Setup >)
  MEMBER(::centmon::Slice, sums, Sums)
  MEMBER(::centmon::Slice, end, End)
  MEMBER(::centmon::Slice, run, std::uint32_t)
  MEMBER(::centmon::Slice, spill, std::optional< std::uint32_t >)
  MEMBER(::centmon::Slice, ends_spill, bool)
  MEMBER(::centmon::Slice, incomplete, bool)
  MEMBER(::centmon::Slice, gains, Gains)
  MEMBER(::centmon::Slice, sources, std::vector< Source >)
  MEMBER(::centmon::Slice, last_event, Time)
  MEMBER(::centmon::Slice, usual_pause, double)
  [[gnu::used]] static bool use68_1(::centmon::Slice& self, const Slice & a0) { return self.absorb(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Slice, setup)
  NEXT(::centmon::Slice, setup, sums)
  NEXT(::centmon::Slice, sums, end)
  NEXT(::centmon::Slice, end, run)
  NEXT(::centmon::Slice, run, spill)
  NEXT(::centmon::Slice, spill, ends_spill)
  NEXT(::centmon::Slice, ends_spill, incomplete)
  NEXT(::centmon::Slice, incomplete, gains)
  NEXT(::centmon::Slice, gains, sources)
  NEXT(::centmon::Slice, sources, last_event)
  NEXT(::centmon::Slice, last_event, usual_pause)
};
struct In152_0 : Source {
  MEMBER(::centmon::Source, name, std::string)
  MEMBER(::centmon::Source, input, std::uint32_t)
  MEMBER(::centmon::Source, batches_received, std::uint64_t)
  MEMBER(::centmon::Source, batches_lost, std::uint64_t)
  MEMBER(::centmon::Source, last_time, Time)
  FIRST(::centmon::Source, name)
  NEXT(::centmon::Source, name, input)
  NEXT(::centmon::Source, input, batches_received)
  NEXT(::centmon::Source, batches_received, batches_lost)
  NEXT(::centmon::Source, batches_lost, last_time)
};
struct In153 {
  using struct16 = MonitorHistogram*;
  using struct24 = Refit*;
  using struct38 = TurnOn*;
  using struct47 = Proportions*;
  using struct59 = TriggerPair*;
  using struct69 = Period*;
  using struct87 = TrendPoint*;
  static_assert(Level::no_data < Level::good);
  static_assert(Level::good < Level::warning);
  static_assert(Level::warning < Level::bad);
  using struct99 = Check*;
  using struct106 = Origin*;
  using struct115 = Snapshot*;
  using struct147 = RunState*;
};
struct In154_0 : Check {
  MEMBER(::centmon::Check, check, std::string)
  MEMBER(::centmon::Check, level, Level)
  MEMBER(::centmon::Check, message, std::string)
  MEMBER(::centmon::Check, since, Time)
  FIRST(::centmon::Check, check)
  NEXT(::centmon::Check, check, level)
  NEXT(::centmon::Check, level, message)
  NEXT(::centmon::Check, message, since)
};
struct In155_0 : MonitorHistogram {
  MEMBER(::centmon::MonitorHistogram, name, std::string)
  MEMBER(::centmon::MonitorHistogram, axes, std::vector< Axis >)
  MEMBER(::centmon::MonitorHistogram, counts, Counts)
  MEMBER(::centmon::MonitorHistogram, expected, std::vector< float >)
  MEMBER(::centmon::MonitorHistogram, inelastic, std::vector< float >)
  FIRST(::centmon::MonitorHistogram, name)
  NEXT(::centmon::MonitorHistogram, name, axes)
  NEXT(::centmon::MonitorHistogram, axes, counts)
  NEXT(::centmon::MonitorHistogram, counts, expected)
  NEXT(::centmon::MonitorHistogram, expected, inelastic)
};
struct In156_0 : Origin {
  MEMBER(::centmon::Origin, instance, std::string)
  MEMBER(::centmon::Origin, sequence, std::uint64_t)
  MEMBER(::centmon::Origin, run_serial, std::uint32_t)
  MEMBER(::centmon::Origin, segment, std::uint32_t)
  MEMBER(::centmon::Origin, predecessors, std::vector< std::string >)
  MEMBER(::centmon::Origin, windows_closed, std::uint64_t)
  FIRST(::centmon::Origin, instance)
  NEXT(::centmon::Origin, instance, sequence)
  NEXT(::centmon::Origin, sequence, run_serial)
  NEXT(::centmon::Origin, run_serial, segment)
  NEXT(::centmon::Origin, segment, predecessors)
  NEXT(::centmon::Origin, predecessors, windows_closed)
};
struct In157_0 : Period {
  MEMBER(::centmon::Period, start, Time)
  MEMBER(::centmon::Period, end, Time)
  MEMBER(::centmon::Period, counters, Counters)
  MEMBER(::centmon::Period, events, std::uint64_t)
  MEMBER(::centmon::Period, class_counts, Counts)
  MEMBER(::centmon::Period, histograms, std::vector< MonitorHistogram >)
  MEMBER(::centmon::Period, refit, Refit)
  MEMBER(::centmon::Period, turn_ons, std::vector< TurnOn >)
  MEMBER(::centmon::Period, class_efficiencies, std::vector< Estimate >)
  MEMBER(::centmon::Period, trigger_pairs, std::vector< TriggerPair >)
  MEMBER(::centmon::Period, outside_epsilon, std::optional< Estimate >)
  MEMBER(::centmon::Period, outside_pull, std::optional< double >)
  [[gnu::used]] static const MonitorHistogram & use84_1(const ::centmon::Period& self, std::string_view a0) { return self.histogram(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Period, start)
  NEXT(::centmon::Period, start, end)
  NEXT(::centmon::Period, end, counters)
  NEXT(::centmon::Period, counters, events)
  NEXT(::centmon::Period, events, class_counts)
  NEXT(::centmon::Period, class_counts, histograms)
  NEXT(::centmon::Period, histograms, refit)
  NEXT(::centmon::Period, refit, turn_ons)
  NEXT(::centmon::Period, turn_ons, class_efficiencies)
  NEXT(::centmon::Period, class_efficiencies, trigger_pairs)
  NEXT(::centmon::Period, trigger_pairs, outside_epsilon)
  NEXT(::centmon::Period, outside_epsilon, outside_pull)
};
struct In158_0 : Proportions {
  MEMBER(::centmon::Proportions, axis, Axis)
  MEMBER(::centmon::Proportions, passed, Counts)
  MEMBER(::centmon::Proportions, total, Counts)
  MEMBER(::centmon::Proportions, efficiency, std::vector< float >)
  MEMBER(::centmon::Proportions, low, std::vector< float >)
  MEMBER(::centmon::Proportions, high, std::vector< float >)
  [[gnu::used]] static Proportions use56_3(Axis a0, Counts a1, Counts a2) { return of(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  FIRST(::centmon::Proportions, axis)
  NEXT(::centmon::Proportions, axis, passed)
  NEXT(::centmon::Proportions, passed, total)
  NEXT(::centmon::Proportions, total, efficiency)
  NEXT(::centmon::Proportions, efficiency, low)
  NEXT(::centmon::Proportions, low, high)
};
struct In159_0 : Refit {
  static_assert(State::no_data < State::too_few_events);
  static_assert(State::too_few_events < State::failed);
  static_assert(State::failed < State::ok);
  MEMBER(::centmon::Refit, state, State)
  MEMBER(::centmon::Refit, epsilon, std::optional< Estimate >)
  MEMBER(::centmon::Refit, alpha_n, std::optional< Estimate >)
  MEMBER(::centmon::Refit, alpha_e, std::optional< Estimate >)
  MEMBER(::centmon::Refit, anchor, double)
  MEMBER(::centmon::Refit, efficiency_at_anchor, double)
  MEMBER(::centmon::Refit, chi2, double)
  MEMBER(::centmon::Refit, ndf, int)
  MEMBER(::centmon::Refit, misplaced_share, double)
  FIRST(::centmon::Refit, state)
  NEXT(::centmon::Refit, state, epsilon)
  NEXT(::centmon::Refit, epsilon, alpha_n)
  NEXT(::centmon::Refit, alpha_n, alpha_e)
  NEXT(::centmon::Refit, alpha_e, anchor)
  NEXT(::centmon::Refit, anchor, efficiency_at_anchor)
  NEXT(::centmon::Refit, efficiency_at_anchor, chi2)
  NEXT(::centmon::Refit, chi2, ndf)
  NEXT(::centmon::Refit, ndf, misplaced_share)
};
struct In160_0 : RunState {
  MEMBER(::centmon::RunState, origin, Origin)
  MEMBER(::centmon::RunState, run, std::uint32_t)
  MEMBER(::centmon::RunState, run_ended, bool)
  MEMBER(::centmon::RunState, incomplete, bool)
  MEMBER(::centmon::RunState, time, Time)
  MEMBER(::centmon::RunState, window_seconds, double)
  MEMBER(::centmon::RunState, counters, Counters)
  MEMBER(::centmon::RunState, class_counts, Counts)
  MEMBER(::centmon::RunState, sums, Sums)
  MEMBER(::centmon::RunState, inherited_counters, Counters)
  MEMBER(::centmon::RunState, inherited, std::optional< Sums >)
  MEMBER(::centmon::RunState, discarded, bool)
  FIRST(::centmon::RunState, origin)
  NEXT(::centmon::RunState, origin, run)
  NEXT(::centmon::RunState, run, run_ended)
  NEXT(::centmon::RunState, run_ended, incomplete)
  NEXT(::centmon::RunState, incomplete, time)
  NEXT(::centmon::RunState, time, window_seconds)
  NEXT(::centmon::RunState, window_seconds, counters)
  NEXT(::centmon::RunState, counters, class_counts)
  NEXT(::centmon::RunState, class_counts, sums)
  NEXT(::centmon::RunState, sums, inherited_counters)
  NEXT(::centmon::RunState, inherited_counters, inherited)
  NEXT(::centmon::RunState, inherited, discarded)
};
struct In161_0 : Snapshot {
  MEMBER(::centmon::Snapshot, origin, Origin)
  MEMBER(::centmon::Snapshot, time, Time)
  MEMBER(::centmon::Snapshot, run, std::uint32_t)
  MEMBER(::centmon::Snapshot, run_ended, bool)
  MEMBER(::centmon::Snapshot, incomplete, bool)
  MEMBER(::centmon::Snapshot, setup, std::shared_ptr< const Setup >)
  MEMBER(::centmon::Snapshot, baseline, Refit)
  MEMBER(::centmon::Snapshot, counters, Counters)
  MEMBER(::centmon::Snapshot, totals, Counters)
  MEMBER(::centmon::Snapshot, class_counts, Counts)
  MEMBER(::centmon::Snapshot, sources, std::vector< Source >)
  MEMBER(::centmon::Snapshot, window, Period)
  MEMBER(::centmon::Snapshot, run_total, Period)
  MEMBER(::centmon::Snapshot, inherited, std::optional< Period >)
  MEMBER(::centmon::Snapshot, inherited_counters, Counters)
  MEMBER(::centmon::Snapshot, trend, std::vector< TrendPoint >)
  MEMBER(::centmon::Snapshot, spills, std::vector< TrendPoint >)
  MEMBER(::centmon::Snapshot, checks, std::vector< Check >)
  MEMBER(::centmon::Snapshot, history, std::vector< Check >)
  MEMBER(::centmon::Snapshot, gains, Gains)
  MEMBER(::centmon::Snapshot, discarded, bool)
  [[gnu::used]] static Level use143_1(const ::centmon::Snapshot& self, std::string_view a0) { return self.level(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Snapshot, origin)
  NEXT(::centmon::Snapshot, origin, time)
  NEXT(::centmon::Snapshot, time, run)
  NEXT(::centmon::Snapshot, run, run_ended)
  NEXT(::centmon::Snapshot, run_ended, incomplete)
  NEXT(::centmon::Snapshot, incomplete, setup)
  NEXT(::centmon::Snapshot, setup, baseline)
  NEXT(::centmon::Snapshot, baseline, counters)
  NEXT(::centmon::Snapshot, counters, totals)
  NEXT(::centmon::Snapshot, totals, class_counts)
  NEXT(::centmon::Snapshot, class_counts, sources)
  NEXT(::centmon::Snapshot, sources, window)
  NEXT(::centmon::Snapshot, window, run_total)
  NEXT(::centmon::Snapshot, run_total, inherited)
  NEXT(::centmon::Snapshot, inherited, inherited_counters)
  NEXT(::centmon::Snapshot, inherited_counters, trend)
  NEXT(::centmon::Snapshot, trend, spills)
  NEXT(::centmon::Snapshot, spills, checks)
  NEXT(::centmon::Snapshot, checks, history)
  NEXT(::centmon::Snapshot, history, gains)
  NEXT(::centmon::Snapshot, gains, discarded)
};
struct In162_0 : TrendPoint {
  MEMBER(::centmon::TrendPoint, start, Time)
  MEMBER(::centmon::TrendPoint, end, Time)
  MEMBER(::centmon::TrendPoint, run, std::uint32_t)
  MEMBER(::centmon::TrendPoint, spill, std::optional< std::uint32_t >)
  MEMBER(::centmon::TrendPoint, events, std::uint64_t)
  MEMBER(::centmon::TrendPoint, rate, double)
  MEMBER(::centmon::TrendPoint, refit, Refit)
  FIRST(::centmon::TrendPoint, start)
  NEXT(::centmon::TrendPoint, start, end)
  NEXT(::centmon::TrendPoint, end, run)
  NEXT(::centmon::TrendPoint, run, spill)
  NEXT(::centmon::TrendPoint, spill, events)
  NEXT(::centmon::TrendPoint, events, rate)
  NEXT(::centmon::TrendPoint, rate, refit)
};
struct In163_0 : TriggerPair {
  MEMBER(::centmon::TriggerPair, probe, std::string)
  MEMBER(::centmon::TriggerPair, reference, std::string)
  MEMBER(::centmon::TriggerPair, overall, Proportions)
  MEMBER(::centmon::TriggerPair, against_hits, Proportions)
  MEMBER(::centmon::TriggerPair, against_centrality, Proportions)
  MEMBER(::centmon::TriggerPair, reference_unprescaled, double)
  MEMBER(::centmon::TriggerPair, pull, std::optional< double >)
  FIRST(::centmon::TriggerPair, probe)
  NEXT(::centmon::TriggerPair, probe, reference)
  NEXT(::centmon::TriggerPair, reference, overall)
  NEXT(::centmon::TriggerPair, overall, against_hits)
  NEXT(::centmon::TriggerPair, against_hits, against_centrality)
  NEXT(::centmon::TriggerPair, against_centrality, reference_unprescaled)
  NEXT(::centmon::TriggerPair, reference_unprescaled, pull)
};
struct In164_0 : TurnOn {
  MEMBER(::centmon::TurnOn, name, std::string)
  MEMBER(::centmon::TurnOn, axis, Axis)
  MEMBER(::centmon::TurnOn, efficiency, std::vector< float >)
  MEMBER(::centmon::TurnOn, error, std::vector< float >)
  MEMBER(::centmon::TurnOn, at_50, std::optional< double >)
  MEMBER(::centmon::TurnOn, at_95, std::optional< double >)
  FIRST(::centmon::TurnOn, name)
  NEXT(::centmon::TurnOn, name, axis)
  NEXT(::centmon::TurnOn, axis, efficiency)
  NEXT(::centmon::TurnOn, efficiency, error)
  NEXT(::centmon::TurnOn, error, at_50)
  NEXT(::centmon::TurnOn, at_50, at_95)
};
struct In165 {
  using class13 = Subscriber*;
};
struct In166_0 : Subscriber {
  using struct15 = Message*;
  [[gnu::used]] static void use21_2(const std::string & a0, const std::vector< std::string > & a1) { return static_cast<void>(::centmon::Subscriber(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1))); }
  [[gnu::used]] static void use21_3(const std::string & a0, const std::vector< std::string > & a1, const NetworkOptions & a2) { return static_cast<void>(::centmon::Subscriber(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2))); }
  [[gnu::used]] static void use23_1(Subscriber && a0) { return static_cast<void>(::centmon::Subscriber(std::forward<decltype(a0)>(a0))); }
  [[gnu::used]] static Subscriber & use24_1(::centmon::Subscriber& self, Subscriber && a0) { return self.operator=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::optional< Message > use28_1(::centmon::Subscriber& self, double a0) { return self.receive(std::forward<decltype(a0)>(a0)); }
};
struct In167_0 : Subscriber { struct In167_1 : Message {
  MEMBER(::centmon::Subscriber::Message, topic, std::string)
  MEMBER(::centmon::Subscriber::Message, payload, std::string)
  FIRST(::centmon::Subscriber::Message, topic)
  NEXT(::centmon::Subscriber::Message, topic, payload)
};};
struct In168 {
  using typedef13 = Counts*;
  using struct16 = Counters*;
  using struct45 = Axis*;
  using struct61 = Binning*;
  using struct72 = PairCounts*;
  using struct85 = Sums*;
};
struct In169_0 : Axis {
  MEMBER(::centmon::Axis, title, std::string)
  MEMBER(::centmon::Axis, unit, std::string)
  MEMBER(::centmon::Axis, low, double)
  MEMBER(::centmon::Axis, width, double)
  MEMBER(::centmon::Axis, bins, std::size_t)
  MEMBER(::centmon::Axis, overflow, bool)
  [[gnu::used]] static std::size_t use53_0(const ::centmon::Axis& self) { return self.entries(); }
  [[gnu::used]] static double use54_1(const ::centmon::Axis& self, double a0) { return self.edge(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::size_t use56_1(const ::centmon::Axis& self, double a0) { return self.entry_of(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Axis, title)
  NEXT(::centmon::Axis, title, unit)
  NEXT(::centmon::Axis, unit, low)
  NEXT(::centmon::Axis, low, width)
  NEXT(::centmon::Axis, width, bins)
  NEXT(::centmon::Axis, bins, overflow)
};
struct In170_0 : Binning {
  MEMBER(::centmon::Binning, hits, Axis)
  MEMBER(::centmon::Binning, energy, Axis)
  MEMBER(::centmon::Binning, classes, Axis)
  MEMBER(::centmon::Binning, centrality, Axis)
  MEMBER(::centmon::Binning, b, Axis)
  [[gnu::used]] static Binning use68_1(const Calibration & a0) { return of(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Binning, hits)
  NEXT(::centmon::Binning, hits, energy)
  NEXT(::centmon::Binning, energy, classes)
  NEXT(::centmon::Binning, classes, centrality)
  NEXT(::centmon::Binning, centrality, b)
};
struct In171_0 : Counters {
  MEMBER(::centmon::Counters, batches_received, std::uint64_t)
  MEMBER(::centmon::Counters, batches_lost, std::uint64_t)
  MEMBER(::centmon::Counters, source_restarts, std::uint64_t)
  MEMBER(::centmon::Counters, events_classified, std::uint64_t)
  MEMBER(::centmon::Counters, events_not_finite, std::uint64_t)
  MEMBER(::centmon::Counters, events_negative, std::uint64_t)
  MEMBER(::centmon::Counters, events_outside_model, std::uint64_t)
  MEMBER(::centmon::Counters, events_late, std::uint64_t)
  MEMBER(::centmon::Counters, messages_unreadable, std::uint64_t)
  MEMBER(::centmon::Counters, messages_unequal_columns, std::uint64_t)
  MEMBER(::centmon::Counters, messages_too_large, std::uint64_t)
  [[gnu::used]] static std::uint64_t use29_0(const ::centmon::Counters& self) { return self.events_rejected(); }
  [[gnu::used]] static std::uint64_t use32_0(const ::centmon::Counters& self) { return self.events_received(); }
  [[gnu::used]] static std::uint64_t use35_0(const ::centmon::Counters& self) { return self.messages_malformed(); }
  [[gnu::used]] static Counters & use39_1(::centmon::Counters& self, const Counters & a0) { return self.operator+=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Counters use41_1(const ::centmon::Counters& self, const Counters & a0) { return self.since(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Counters, batches_received)
  NEXT(::centmon::Counters, batches_received, batches_lost)
  NEXT(::centmon::Counters, batches_lost, source_restarts)
  NEXT(::centmon::Counters, source_restarts, events_classified)
  NEXT(::centmon::Counters, events_classified, events_not_finite)
  NEXT(::centmon::Counters, events_not_finite, events_negative)
  NEXT(::centmon::Counters, events_negative, events_outside_model)
  NEXT(::centmon::Counters, events_outside_model, events_late)
  NEXT(::centmon::Counters, events_late, messages_unreadable)
  NEXT(::centmon::Counters, messages_unreadable, messages_unequal_columns)
  NEXT(::centmon::Counters, messages_unequal_columns, messages_too_large)
};
struct In172_0 : PairCounts {
  MEMBER(::centmon::PairCounts, probe, std::string)
  MEMBER(::centmon::PairCounts, reference, std::string)
  MEMBER(::centmon::PairCounts, total_by_hits, Counts)
  MEMBER(::centmon::PairCounts, passed_by_hits, Counts)
  MEMBER(::centmon::PairCounts, total_by_centrality, Counts)
  MEMBER(::centmon::PairCounts, passed_by_centrality, Counts)
  static_assert(sizeof(centrality_bins) > 0);
  FIRST(::centmon::PairCounts, probe)
  NEXT(::centmon::PairCounts, probe, reference)
  NEXT(::centmon::PairCounts, reference, total_by_hits)
  NEXT(::centmon::PairCounts, total_by_hits, passed_by_hits)
  NEXT(::centmon::PairCounts, passed_by_hits, total_by_centrality)
  NEXT(::centmon::PairCounts, total_by_centrality, passed_by_centrality)
};
struct In173_0 : Sums {
  MEMBER(::centmon::Sums, calibration_id, std::string)
  MEMBER(::centmon::Sums, start, Time)
  MEMBER(::centmon::Sums, end, Time)
  MEMBER(::centmon::Sums, counters, Counters)
  MEMBER(::centmon::Sums, class_counts, Counts)
  MEMBER(::centmon::Sums, hits_energy, Counts)
  MEMBER(::centmon::Sums, b_per_class, Counts)
  MEMBER(::centmon::Sums, centrality, Counts)
  MEMBER(::centmon::Sums, pairs, std::vector< PairCounts >)
  [[gnu::used]] static std::uint64_t use97_0(const ::centmon::Sums& self) { return self.events(); }
  [[gnu::used]] static Sums & use101_1(::centmon::Sums& self, const Sums & a0) { return self.operator+=(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static Sums use103_1(const ::centmon::Sums& self, const Sums & a0) { return self.since(std::forward<decltype(a0)>(a0)); }
  FIRST(::centmon::Sums, calibration_id)
  NEXT(::centmon::Sums, calibration_id, start)
  NEXT(::centmon::Sums, start, end)
  NEXT(::centmon::Sums, end, counters)
  NEXT(::centmon::Sums, counters, class_counts)
  NEXT(::centmon::Sums, class_counts, hits_energy)
  NEXT(::centmon::Sums, hits_energy, b_per_class)
  NEXT(::centmon::Sums, b_per_class, centrality)
  NEXT(::centmon::Sums, centrality, pairs)
};
struct In174 {
  using typedef6 = Time*;
  [[gnu::used]] static Time use10_0() { return steady_unix_time(); }
};
struct In175 {
  static_assert(sizeof(events_topic) > 0);
  static_assert(sizeof(results_topic) > 0);
  static_assert(sizeof(snapshot_topic) > 0);
  using struct16 = ResultColumns*;
  [[gnu::used]] static ResultColumns use30_1(std::string_view a0) { return parse_results(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static std::string use33_1(const Snapshot & a0) { return serialize_snapshot(std::forward<decltype(a0)>(a0)); }
  [[gnu::used]] static RunState use37_1(std::string_view a0) { return parse_run_state(std::forward<decltype(a0)>(a0)); }
  static_assert(JsonDetail::summary < JsonDetail::full);
  [[gnu::used]] static std::string use46_2(std::string_view a0, JsonDetail a1) { return snapshot_json(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::string use49_2(std::string_view a0, bool a1) { return snapshot_text(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
  [[gnu::used]] static std::string use52_1(std::string_view a0) { return snapshot_csv(std::forward<decltype(a0)>(a0)); }
  static_assert(PeriodChoice::window < PeriodChoice::run);
  [[gnu::used]] static std::string use57_3(std::string_view a0, PeriodChoice a1, const std::string & a2) { return histogram_csv(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1), std::forward<decltype(a2)>(a2)); }
  [[gnu::used]] static Histogram use60_2(std::string_view a0, PeriodChoice a1) { return recorded_histogram(std::forward<decltype(a0)>(a0), std::forward<decltype(a1)>(a1)); }
};
struct In176_0 : ResultColumns {
  MEMBER(::centmon::ResultColumns, source, std::string)
  MEMBER(::centmon::ResultColumns, sequence, std::uint64_t)
  MEMBER(::centmon::ResultColumns, run, std::uint32_t)
  MEMBER(::centmon::ResultColumns, calibration_id, std::string)
  MEMBER(::centmon::ResultColumns, gains, Gains)
  MEMBER(::centmon::ResultColumns, event_id, std::vector< std::uint64_t >)
  MEMBER(::centmon::ResultColumns, results, std::vector< Result >)
  MEMBER(::centmon::ResultColumns, posterior_b_edges, std::vector< float >)
  MEMBER(::centmon::ResultColumns, posterior, std::vector< float >)
  FIRST(::centmon::ResultColumns, source)
  NEXT(::centmon::ResultColumns, source, sequence)
  NEXT(::centmon::ResultColumns, sequence, run)
  NEXT(::centmon::ResultColumns, run, calibration_id)
  NEXT(::centmon::ResultColumns, calibration_id, gains)
  NEXT(::centmon::ResultColumns, gains, event_id)
  NEXT(::centmon::ResultColumns, event_id, results)
  NEXT(::centmon::ResultColumns, results, posterior_b_edges)
  NEXT(::centmon::ResultColumns, posterior_b_edges, posterior)
};
}

int main() {}
