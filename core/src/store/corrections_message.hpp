#pragma once

#include "centmon/core/corrections.hpp"
#include "centmon/v1/calibration.pb.h"

namespace centmon {

/// Both leave out `removed`, which is read and written as the data's histogram is.
Corrections read_corrections(const v1::Corrections& in);
void write_corrections(const Corrections& corrections, v1::Corrections* out);

}  // namespace centmon
