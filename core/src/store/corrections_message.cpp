#include "store/corrections_message.hpp"

namespace centmon {
namespace {

Estimate read(const v1::Measurement& in) { return {in.value(), in.error()}; }

void write(Estimate estimate, v1::Measurement* out) {
  out->set_value(estimate.value);
  out->set_error(estimate.error);
}

}  // namespace

Corrections read_corrections(const v1::Corrections& in) {
  Corrections corrections{.where = in.where(),
                          .define_n_hits = in.define_n_hits(),
                          .define_e_sp = in.define_e_sp(),
                          .step_n = in.step_n(),
                          .step_e = in.step_e(),
                          .selected_share = in.selected_share()};
  for (const v1::GainCurve& stored : in.curves()) {
    GainCurve& curve = corrections.curves.emplace_back(
        GainCurve{stored.column(),
                  stored.low(),
                  stored.high(),
                  {stored.gain_n().begin(), stored.gain_n().end()},
                  {stored.gain_e().begin(), stored.gain_e().end()}});
    for (const v1::GainCurve::Residual& r : stored.residuals())
      curve.residuals.push_back({r.x(), read(r.gain_n()), read(r.gain_e())});
  }
  for (const v1::RunConstants& r : in.runs()) {
    corrections.runs.push_back(
        {r.run(), r.events(), read(r.gain_n()), read(r.gain_e()), read(r.epsilon()), r.borrowed()});
  }
  return corrections;
}

void write_corrections(const Corrections& corrections, v1::Corrections* out) {
  out->set_where(corrections.where);
  out->set_define_n_hits(corrections.define_n_hits);
  out->set_define_e_sp(corrections.define_e_sp);
  out->set_step_n(corrections.step_n);
  out->set_step_e(corrections.step_e);
  out->set_selected_share(corrections.selected_share);
  for (const GainCurve& curve : corrections.curves) {
    v1::GainCurve* stored = out->add_curves();
    stored->set_column(curve.column);
    stored->set_low(curve.low);
    stored->set_high(curve.high);
    stored->mutable_gain_n()->Assign(curve.gain_n.begin(), curve.gain_n.end());
    stored->mutable_gain_e()->Assign(curve.gain_e.begin(), curve.gain_e.end());
    for (const GainCurve::Residual& residual : curve.residuals) {
      v1::GainCurve::Residual* added = stored->add_residuals();
      added->set_x(residual.x);
      write(residual.gain_n, added->mutable_gain_n());
      write(residual.gain_e, added->mutable_gain_e());
    }
  }
  for (const RunConstants& run : corrections.runs) {
    v1::RunConstants* added = out->add_runs();
    added->set_run(run.run);
    added->set_events(run.events);
    write(run.gain_n, added->mutable_gain_n());
    write(run.gain_e, added->mutable_gain_e());
    write(run.epsilon, added->mutable_epsilon());
    added->set_borrowed(run.borrowed);
  }
}

}  // namespace centmon
