#pragma once

#include <vector>

#include "table/form.hpp"

namespace centmon {

/// Takes the lines above the first row, and fills in the header and the layout of `form`. For a
/// table without a header it finds the separator too.
void find_header(LineReader& lines, const std::vector<TableReader::Layout>& layouts,
                 const TableOptions& options, TableForm& form);

/// The first whole rows of `text`.
std::vector<std::string_view> first_rows(std::string_view text, std::size_t enough = 500);

}  // namespace centmon
