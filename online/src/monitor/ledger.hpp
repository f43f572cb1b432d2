#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "centmon/online/sums.hpp"

namespace centmon {

struct LedgerColumn {
  const char* name;
  std::uint64_t LedgerEntry::* count;
};

/// The ledger's counts, by the names that users see.
inline constexpr std::array ledger_columns{LedgerColumn{"judged", &LedgerEntry::judged},
                                           LedgerColumn{"rejected", &LedgerEntry::rejected},
                                           LedgerColumn{"not_selected", &LedgerEntry::not_selected},
                                           LedgerColumn{"late", &LedgerEntry::late},
                                           LedgerColumn{"duplicate", &LedgerEntry::duplicate},
                                           LedgerColumn{"malformed", &LedgerEntry::malformed}};

inline constexpr std::size_t most_sources = 256;
/// The entries for all further sources, and for a snapshot from before there was a ledger.
inline constexpr std::string_view other_sources = "(others)";
inline constexpr std::string_view unknown_source = "(not recorded)";

/// That source's entry, which is made if need be. Past `most_sources`, the rest share one.
LedgerEntry& ledger_entry(Counters& counters, std::string_view source, std::uint32_t input);

/// Throws `InputError` if the count has fallen.
std::uint64_t count_since(std::uint64_t later, std::uint64_t earlier);

/// The same counters, had all their events been of another run than the stream's.
Counters as_late(Counters counters);

}  // namespace centmon
