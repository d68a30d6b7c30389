// A Status says how a call ended, and an Error is the exception that carries a Status.
#pragma once

#include <vernier/abi/core.h>

#include <cstdint>
#include <exception>
#include <string>
#include <utility>

namespace vernier {

enum class Status : std::int32_t {
  ok = VERNIER_OK,
  no_path = VERNIER_NO_PATH,
  timeout = VERNIER_TIMEOUT,
  cancelled = VERNIER_CANCELLED,
  invalid_start = VERNIER_INVALID_START,
  invalid_goal = VERNIER_INVALID_GOAL,
  invalid_query = VERNIER_INVALID_QUERY,
  invalid_path = VERNIER_INVALID_PATH,
  plugin_error = VERNIER_PLUGIN_ERROR,
  bad_input = VERNIER_BAD_INPUT,
};

/// Throw an Error to end a call with a status. Any other exception that leaves a plugin becomes a
/// `plugin_error`. An Error from a call into another plugin has an empty message, because the
/// context already holds the message.
class Error : public std::exception {
 public:
  Error(Status status, std::string message) : status_(status), message_(std::move(message)) {}

  Status status() const noexcept { return status_; }
  const char* what() const noexcept override { return message_.c_str(); }

 private:
  Status status_;
  std::string message_;
};

/// An InputError reports a parameter or file that the user can correct. Begin the message with
/// "file:line: ".
class InputError : public Error {
 public:
  explicit InputError(std::string message) : Error(Status::bad_input, std::move(message)) {}
};

}  // namespace vernier
