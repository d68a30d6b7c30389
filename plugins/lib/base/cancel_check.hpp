// Lets the reading and indexing of a large input be cancelled.
#pragma once

#include <algorithm>
#include <istream>
#include <optional>
#include <string_view>
#include <vernier/context.hpp>

namespace vernier::base {

/// Counts the steps of some work, and asks its context about once a millisecond whether to go on.
/// Short work never asks, and so is always finished. The time limit does not apply.
class CancelCheck {
 public:
  /// Makes a check for work that cannot be cancelled.
  CancelCheck() = default;
  explicit CancelCheck(Context context) : context_(context) {}

  /// A step is the work of one point, line or triangle. Throws Error with the status `cancelled`.
  void step(std::size_t count = 1) {
    constexpr std::size_t between_checks = 4096;
    steps_ += count;
    if (steps_ < between_checks) return;
    steps_ = 0;
    if (context_ && context_->stop_reason() == Status::cancelled)
      throw Error(Status::cancelled, "");
  }

 private:
  std::optional<Context> context_;
  std::size_t steps_ = 0;
};

/// This stream reads bytes in memory, for a library that reads all of its input in one call. Once
/// the context is cancelled, reading from it throws as CancelCheck does.
class CancellableStream : private std::streambuf, public std::istream {
 public:
  /// The bytes must outlive it.
  CancellableStream(std::string_view bytes, Context context)
      : std::istream(this), bytes_(bytes), cancel_(context) {
    exceptions(badbit);
  }

 private:
  std::streambuf::int_type underflow() override {
    constexpr std::size_t piece = 1024;
    if (given_ == bytes_.size()) return std::char_traits<char>::eof();
    const std::size_t count = std::min(piece, bytes_.size() - given_);
    cancel_.step(count / 4);
    // A stream buffer wants pointers that could write, but only reads through them.
    char* const first = const_cast<char*>(bytes_.data());
    setg(first, first + given_, first + given_ + count);
    given_ += count;
    return std::char_traits<char>::to_int_type(*gptr());
  }

  std::string_view bytes_;
  std::size_t given_ = 0;
  CancelCheck cancel_;
};

}  // namespace vernier::base
