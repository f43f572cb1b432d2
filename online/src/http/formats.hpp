#pragma once

// What the routes give. The functions that take a path give nothing if there is nothing at it.

#include <optional>
#include <string>

#include "centmon/online/snapshot.hpp"

namespace centmon {

/// THttpServer's listing of a folder: "" for all, or such as "/window".
std::optional<std::string> root_listing(const Snapshot& snapshot, const std::string& folder);
/// An item of that listing, such as "/window/hits", as ROOT's JSON.
std::optional<std::string> root_json(const Snapshot& snapshot, const std::string& item);
std::optional<std::string> uhi_json(const Snapshot& snapshot, const std::string& item);

std::string prometheus_text(const Snapshot& snapshot);

/// Whether the next snapshot is so overdue that the daemon must be stuck.
bool is_stale(const Snapshot& snapshot, Time now);
std::string health_json(const Snapshot& snapshot, Time now);
std::string borders_json(const Setup& setup);

}  // namespace centmon
