// The last touches to the columns of a dataset.
#pragma once

#include "data/dataset.hpp"

namespace sigdec {

// Removes the columns without a known value, with a warning for each.
void drop_empty_columns(Dataset& data);

// A repeated name becomes "name_2", "name_3" and so on.
void make_names_distinct(std::vector<std::string>& names);

// `1 column ("co2"), 2459 rows from 1974-05-19 to 2021-06-27, step 1 week, 18 gaps`
std::string account_of(const Dataset& data, bool timed);

}  // namespace sigdec
