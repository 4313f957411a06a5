#pragma once

#include "table/table.hpp"

namespace sigdec {

// Narrows the table's body to its rows of data, and sets its names, sample and kinds. Says in its
// warnings what lies above and below. Throws InputError.
void find_layout(Table& table);

}  // namespace sigdec
