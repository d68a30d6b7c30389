// The sensor roadmap with real scanners, and among people.
#pragma once

namespace vernier::test {

/// Each prints a table of 20 trips a map, or of 100 with `full`.
void drive_with_scanners(bool full);
void drive_among_people(bool full);

}  // namespace vernier::test
