#include "experiments.hpp"
namespace vernier::test { void time_trajectories(const Scope&) {} }
