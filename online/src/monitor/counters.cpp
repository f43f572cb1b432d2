#include <algorithm>

#include "monitor/ledger.hpp"

namespace centmon {
namespace {

constexpr std::array counter_members{
    &Counters::batches_received,       &Counters::batches_lost,
    &Counters::source_restarts,        &Counters::events_classified,
    &Counters::events_not_finite,      &Counters::events_negative,
    &Counters::events_outside_model,   &Counters::events_late,
    &Counters::messages_unreadable,    &Counters::messages_unequal_columns,
    &Counters::messages_too_large,     &Counters::batches_duplicate,
    &Counters::events_not_selected,    &Counters::events_removed,
    &Counters::messages_missing_column};

void add(LedgerEntry& sum, const LedgerEntry& more) {
  for (const LedgerColumn& column : ledger_columns) sum.*column.count += more.*column.count;
}

}  // namespace

std::uint64_t count_since(std::uint64_t later, std::uint64_t earlier) {
  if (later < earlier) throw InputError("a count has fallen, so these are not the same sums");
  return later - earlier;
}

std::uint64_t LedgerEntry::arrived() const {
  std::uint64_t sum = 0;
  for (const LedgerColumn& column : ledger_columns) sum += this->*column.count;
  return sum;
}

LedgerEntry& ledger_entry(Counters& counters, std::string_view source, std::uint32_t input) {
  const auto find = [&] {
    return std::ranges::find_if(counters.ledger, [&](const LedgerEntry& entry) {
      return entry.input == input && entry.source == source;
    });
  };
  auto found = find();
  if (found == counters.ledger.end() && counters.ledger.size() >= most_sources) {
    source = other_sources;
    input = 0;
    found = find();
  }
  if (found != counters.ledger.end()) return *found;
  return counters.ledger.emplace_back(LedgerEntry{.source = std::string(source), .input = input});
}

Counters as_late(Counters counters) {
  counters.events_classified = counters.events_not_finite = 0;
  counters.events_negative = counters.events_outside_model = 0;
  counters.events_not_selected = counters.events_removed = 0;
  for (LedgerEntry& entry : counters.ledger) {
    const std::uint64_t events = entry.judged + entry.rejected + entry.not_selected;
    entry.judged = entry.rejected = entry.not_selected = 0;
    entry.late += events;
    counters.events_late += events;
  }
  return counters;
}

LedgerEntry Counters::ledger_total() const {
  LedgerEntry sum;
  for (const LedgerEntry& entry : ledger) add(sum, entry);
  return sum;
}

Counters& Counters::operator+=(const Counters& other) {
  for (const auto member : counter_members) this->*member += other.*member;
  if (other.messages_missing_column > 0) missing_column = other.missing_column;
  for (const LedgerEntry& entry : other.ledger) {
    if (entry.arrived() > 0) add(ledger_entry(*this, entry.source, entry.input), entry);
  }
  return *this;
}

Counters Counters::since(const Counters& earlier) const {
  Counters result = *this;
  for (const auto member : counter_members)
    result.*member = count_since(this->*member, earlier.*member);
  for (const LedgerEntry& before : earlier.ledger) {
    LedgerEntry& entry = ledger_entry(result, before.source, before.input);
    for (const LedgerColumn& column : ledger_columns)
      entry.*column.count = count_since(entry.*column.count, before.*column.count);
  }
  return result;
}

}  // namespace centmon
