#pragma once

#include <optional>
#include <span>

#include "solver/io/json.h"

namespace wavebound {

/// A value of a user's JSON file that knows its key, so that a wrong type throws an InputError that names it.
/// It refers to the value and to the entry that it came from.
class JsonEntry {
 public:
  explicit JsonEntry(const Json& document) : value_(&document) {}

  /// A key that is missing or null is not given.
  bool given() const { return value_ != nullptr && !value_->isNull(); }
  bool isText() const { return given() && value_->as<std::string>() != nullptr; }
  bool isObject() const { return given() && value_->as<Json::Object>() != nullptr; }
  [[noreturn]] void refuse(const std::string& cause) const;

  JsonEntry operator[](std::string_view name) const;
  /// Those of an object; none if it is not given.
  std::vector<std::string_view> keys() const;

  /// The length of a list, whose look is shown by `example` if this is not one. 0 if it is not given.
  std::size_t size(std::string_view example) const;
  /// Refuses all but a list of `count` items.
  void requireSize(std::size_t count, std::string_view example) const;
  JsonEntry item(std::size_t index) const;

  /// A JSON number, or a text such as "2*pi".
  double number() const;
  std::optional<double> optionalNumber() const;
  int integer(std::optional<int> otherwise = {}) const;
  bool truth(bool otherwise) const;
  /// A number counts as text. Empty if it is not given.
  std::string text() const;

  /// The enumerator with this name, in upper or lower case.
  template <class Choice>
  std::optional<Choice> choice(std::span<const char* const> names) const {
    return given() ? std::optional(static_cast<Choice>(position(names))) : std::nullopt;
  }

 private:
  std::string key() const;
  std::size_t position(std::span<const char* const> names) const;
  [[noreturn]] void refuseType(const std::string& wanted, const std::string& advice = {}) const;

  const Json* value_;
  const JsonEntry* parent_ = nullptr;
  std::variant<std::string_view, std::size_t> place_;  ///< in the parent
};

}  // namespace wavebound
