#pragma once

#include "io/problem/keys/entry.hpp"
#include "io/problem/statement.hpp"

/// Readers for the keys of a problem file whose values have a structure of their own.
namespace veil::io {

/// Returns the names in a list of inputs or outputs. Its variables also go into the statement.
Words read_signals(Statement& statement, const Entry& list);

void read_definitions(Statement& statement, const Entry& object);
void read_secrets(Statement& statement, const Entry& list);
void read_observers(Statement& statement, const Entry& object);
void read_costs(Statement& statement, const Entry& object);
void read_energy(Statement& statement, const Entry& object);
void read_weights(Statement& statement, const Entry& value);
void read_running_cost(Statement& statement, const Entry& value);

}  // namespace veil::io
