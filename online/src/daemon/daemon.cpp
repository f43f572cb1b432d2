#include "centmon/online/daemon.hpp"

#include <fmt/core.h>

#include <future>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "centmon/core/parallel.hpp"
#include "centmon/core/text.hpp"
#include "daemon/event_loop.hpp"
#include "http/dashboard.hpp"
#include "transport/control_server.hpp"
#include "transport/thread.hpp"

namespace centmon {
namespace {

/// Building a classifier's table takes a moment, so an unchanged calibration keeps its own.
std::shared_ptr<const Setup> setup_for(const DaemonConfig& config,
                                       const std::optional<Classifier>& present) {
  config.check();
  if (config.calibration.empty()) {
    if (!present)
      throw InputError(
          "there is no calibration: give `calibration`, which the configuration can have too");
    return Setup::make(*present, config.monitor);
  }
  Calibration calibration = load_calibration(config.calibration);
  const bool unchanged = present && present->calibration().id == calibration.id;
  // Two threads halve the wait, and more would take cores from the DAQ.
  const int threads = thread_count(0) > 1 ? 2 : 1;
  return Setup::make(unchanged ? *present : Classifier(std::move(calibration), threads),
                     config.monitor);
}

bool same_sockets(const DaemonConfig& a, const DaemonConfig& b) {
  const auto fixed = [](const DaemonConfig& c) {
    return std::tie(c.publish, c.results, c.posterior, c.control, c.http, c.archive,
                    c.archive_megabytes, c.queue_messages, c.queue_megabytes,
                    c.largest_message_megabytes, c.keys.secret_key, c.keys.allowed,
                    c.keys.server_key, c.http_hosts);
  };
  return fixed(a) == fixed(b) &&
         std::ranges::equal(a.inputs, b.inputs, {}, &InputConfig::endpoint, &InputConfig::endpoint);
}

/// Marks its thread as being in one of a host's functions, which the daemon is waiting for.
class InHost {
 public:
  explicit InHost(const void* daemon) : outer_(std::exchange(innermost(), daemon)) {}
  InHost(const InHost&) = delete;
  InHost& operator=(const InHost&) = delete;
  ~InHost() { innermost() = outer_; }

  static bool of(const void* daemon) { return innermost() == daemon; }

 private:
  static const void*& innermost() {
    static thread_local const void* daemon = nullptr;
    return daemon;
  }

  const void* outer_;
};

}  // namespace

class Daemon::State {
 public:
  State(DaemonConfig config, DaemonHost host)
      : config_(std::move(config)),
        host_(std::move(host)),
        setup_(setup_for(config_, std::exchange(host_.classifier, std::nullopt))),
        network_({.zmq_context = host_.zmq_context, .keys = config_.keys}),
        dashboard_(config_.http.empty() ? nullptr
                                        : std::make_unique<Dashboard>(config_.http, config_.archive,
                                                                      config_.http_hosts)),
        reporter_(setup_, config_, hooks()) {
    if (config_.inputs.empty())
      throw InputError("there is no input: give `input`, or an [[input]] in the configuration");
    loop_ = std::make_unique<EventLoop>(network_, config_, setup_, reporter_, mailbox_);
    loop_->fill(addresses);
    if (dashboard_) addresses.http = dashboard_->url();
    // Until the threads run, a command waits.
    const std::scoped_lock lock(command_mutex_);
    if (!config_.control.empty()) {
      control_ = std::make_unique<ControlServer>(
          network_, config_.control,
          [this](const ControlRequest& request) { return command(request); });
      addresses.control = control_->address();
    }
    for (const std::string& warning : setup_->calibration().warnings)
      log(LogLevel::warning, "the calibration says: " + warning);
    if (setup_->calibration().fit.fits_all_events()) {
      log(LogLevel::warning,
          "the calibration has no anchor, so it cannot watch the trigger: epsilon stays near 1, "
          "and lost events look like a gain");
    }
    thread_ = start_thread("centmon events", [this](const std::stop_token& stop) { run(stop); });
  }

  ControlReply command(const ControlRequest& request) {
    require_other_thread();
    const std::scoped_lock lock(command_mutex_);
    if (!thread_.joinable() || !failure().empty()) return {.message = "the daemon has stopped"};
    try {
      return obey(request);
    } catch (const std::exception& error) {
      const std::string message = fmt::format(
          "{}{}", error.what(), request.verb == Verb::reload ? "; the old settings stay" : "");
      log(LogLevel::error, "refused: " + message);
      return {.message = message};
    }
  }

  void stop() {
    require_other_thread();
    {
      const std::scoped_lock lock(command_mutex_);
      thread_ = {};
    }
    control_.reset();
    loop_.reset();
    dashboard_.reset();
  }

  [[nodiscard]] std::string failure() const {
    const std::scoped_lock lock(failure_mutex_);
    return failure_;
  }

  Addresses addresses;
  ForkWatch fork;

 private:
  void require_other_thread() const {
    if (fork.in_child()) throw std::logic_error("a daemon does not work after a fork");
    if (!InHost::of(this)) return;
    throw std::logic_error(
        "a daemon cannot be commanded or stopped from on_snapshot, log or reread, since it waits "
        "for those; use another thread");
  }

  Reporter::Hooks hooks() {
    return {.publish =
                [this](const std::shared_ptr<const Report>& report) {
                  mailbox_.post([this, report] { loop_->publish(report->payload); });
                  if (dashboard_) dashboard_->show(report);
                  const InHost in_host(this);
                  if (host_.on_snapshot) host_.on_snapshot(report->snapshot);
                },
            .follow =
                [this](Gains gains, const std::shared_ptr<const Setup>& setup) {
                  mailbox_.post([=, this] { loop_->intake().follow(gains, *setup); });
                },
            .fail = [this](const std::string& cause) { fail(cause); },
            .log = [this](LogLevel level, const std::string& message) { log(level, message); }};
  }

  void log(LogLevel level, const std::string& message) const {
    const InHost in_host(this);
    if (host_.log) host_.log(level, message);
  }

  void fail(const std::string& cause) {
    const std::scoped_lock lock(failure_mutex_);
    if (failure_.empty()) failure_ = cause;
  }

  void run(const std::stop_token& stop) {
    try {
      loop_->intake().cut(Slice::End::interval, steady_unix_time());
      loop_->run(stop);
    } catch (const std::exception& error) {
      fail(error.what());
    }
    // Not the end of the run: a restarted daemon may go on with it.
    loop_->intake().cut(Slice::End::segment, steady_unix_time());
    reporter_.finish();
    mailbox_.run_waiting();
  }

  /// Does `work` on the event thread, and returns the first snapshot that shows its effect.
  std::shared_ptr<const Report> on_event_thread(const std::function<void(Intake&, Time)>& work) {
    const auto done = std::make_shared<std::promise<std::shared_ptr<const Report>>>();
    mailbox_.post([=, this] {
      work(loop_->intake(), steady_unix_time());
      reporter_.then(
          [done](const std::shared_ptr<const Report>& report) { done->set_value(report); });
    });
    return wait_for_answer(done->get_future());
  }

  template <typename Answer>
  Answer wait_for_answer(std::future<Answer> answer) const {
    while (answer.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
      if (!failure().empty()) throw std::runtime_error("the daemon has stopped: " + failure());
    }
    return answer.get();
  }

  std::shared_ptr<const Report> status() {
    return on_event_thread([](Intake& intake, Time now) { intake.cut(Slice::End::interval, now); });
  }

  std::string change_mute(const ControlRequest& request) {
    constexpr double longest_mute = 366 * 86400.0;
    const bool mute = request.verb == Verb::mute;
    if (mute && !(request.seconds > 0 && request.seconds <= longest_mute))
      throw InputError("a mute must last for a time above 0, and a year at most");
    wait_for_answer(reporter_.change_mutes([=](Analyser& analyser) {
      const Time now = steady_unix_time();
      if (mute) analyser.mute({request.check, now + request.seconds, request.note}, now);
      if (!mute) analyser.unmute(request.check, now);
    }));
    status();
    if (!mute) return (request.check.empty() ? "every check" : request.check) + " is unmuted";
    return fmt::format(
        "{} is muted for {:g} s{}{}{}", request.check, request.seconds,
        config_.archive.empty() ? ", or until a restart, as there is no archive" : "",
        request.note.empty() ? "" : ": ", printable(request.note));
  }

  ControlReply obey(const ControlRequest& request) {
    const Verb verb = request.verb;
    if (verb == Verb::status)
      return {.ok = true, .message = "running", .snapshot = status()->payload};
    std::string message;
    if (verb == Verb::reload) {
      message = reload();
    } else if (verb == Verb::mute || verb == Verb::unmute) {
      message = change_mute(request);
    } else {
      const auto report = on_event_thread([verb](Intake& intake, Time now) {
        intake.cut(verb == Verb::reset ? Slice::End::reset : Slice::End::run, now);
        if (verb == Verb::reset) intake.cut(Slice::End::interval, now);
      });
      // A script may go on to read the run from the archive.
      if (verb == Verb::end_run) wait_for_answer(reporter_.flush_archive());
      message = fmt::format("run {} was {} by a command", report->snapshot.run,
                            verb == Verb::reset ? "reset" : "ended");
    }
    log(LogLevel::info, message);
    return {.ok = true, .message = message};
  }

  std::string reload() {
    const DaemonConfig next = [&] {
      const InHost in_host(this);
      return host_.reread ? host_.reread() : config_;
    }();
    const std::shared_ptr<const Setup> setup = setup_for(next, setup_->classifier);
    if (setup->calibration().model.has_energy() && !setup_->calibration().model.has_energy()) {
      log(LogLevel::warning, "the new calibration needs e_sp, which the old one did not");
    }
    reporter_.configure_notifier(next.notify);
    on_event_thread([setup](Intake& intake, Time now) {
      intake.reload(setup, now);
      intake.cut(Slice::End::interval, now);
    });
    setup_ = setup;
    return fmt::format("reloaded; the calibration is {}{}", setup->calibration().id,
                       same_sockets(next, config_)
                           ? ""
                           : ". Endpoints, keys and the archive change only with a restart");
  }

  DaemonConfig config_;
  DaemonHost host_;
  std::shared_ptr<const Setup> setup_;
  mutable std::mutex failure_mutex_;
  std::string failure_;
  std::mutex command_mutex_;
  Network network_;
  Mailbox mailbox_;
  std::unique_ptr<Dashboard> dashboard_;
  Reporter reporter_;
  std::unique_ptr<EventLoop> loop_;
  std::unique_ptr<ControlServer> control_;
  std::jthread thread_;
};

Daemon::Daemon(DaemonConfig config, DaemonHost host)
    : state_(std::make_unique<State>(std::move(config), std::move(host))) {}

// NOLINTNEXTLINE(bugprone-exception-escape): destroying it from inside itself has no way on.
Daemon::~Daemon() {
  // A child would wait for ever for threads that only its parent has.
  if (state_->fork.in_child()) std::ignore = state_.release();
  if (state_) stop();
}

ControlReply Daemon::command(Verb verb) { return state_->command({.verb = verb}); }

ControlReply Daemon::command(const ControlRequest& request) { return state_->command(request); }

void Daemon::stop() { state_->stop(); }

std::string Daemon::failure() const { return state_->failure(); }

const Daemon::Addresses& Daemon::addresses() const { return state_->addresses; }

}  // namespace centmon
