#pragma once

// Quantity, PerQuantity and HistoryRow: the columns and rows of history.csv.
#include "solver/bounds/quantity.h"
