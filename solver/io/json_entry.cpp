#include "solver/io/json_entry.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/base/errors.h"
#include "solver/base/text.h"
#include "solver/formula/formula.h"
#include "solver/formula/spelling.h"

namespace wavebound {
namespace {

std::string describe(const Json& value) {
  if (const auto* text = value.as<std::string>()) return quote(*text);
  if (const auto* items = value.as<Json::Array>()) return "a list of " + formatCount(std::ssize(*items));
  return value.as<Json::Object>() != nullptr ? "an object in braces" : value.format();
}

}  // namespace

std::string JsonEntry::key() const {
  if (parent_ == nullptr) return {};
  const std::string above = parent_->key();
  if (const auto* index = std::get_if<std::size_t>(&place_))
    return above + "[" + std::to_string(*index) + "]";
  // Through quote(), since an unknown key may be long or hold control characters.
  const std::string name = quote(std::get<std::string_view>(place_));
  return above + (above.empty() ? "" : ".") + name.substr(1, name.size() - 2);
}

void JsonEntry::refuse(const std::string& cause) const { throw InputError(key(), cause); }

void JsonEntry::refuseType(const std::string& wanted, const std::string& advice) const {
  if (!given()) refuse("This is missing. Give " + wanted + ".");
  refuse("This must be " + wanted + ", not " + describe(*value_) + "." + advice);
}

JsonEntry JsonEntry::operator[](std::string_view name) const {
  JsonEntry member = *this;
  member.value_ = given() ? value_->find(name) : nullptr;
  member.parent_ = this;
  member.place_ = name;
  return member;
}

std::vector<std::string_view> JsonEntry::keys() const {
  std::vector<std::string_view> names;
  if (!given()) return names;
  if (!isObject()) refuseType(R"(an object in braces, {"key": value})");
  for (const Json::Member& member : *value_->as<Json::Object>()) names.emplace_back(member.key);
  return names;
}

std::size_t JsonEntry::size(std::string_view example) const {
  if (!given()) return 0;
  const auto* items = value_->as<Json::Array>();
  if (items == nullptr) refuseType("a list, " + std::string(example));
  return items->size();
}

void JsonEntry::requireSize(std::size_t count, std::string_view example) const {
  const std::size_t found = size(example);
  if (found == count) return;
  refuseType("a list of " + std::to_string(count) + " numbers, " + std::string(example),
             found > count ? " Write decimals with a point: 0.5, not 0,5." : "");
}

JsonEntry JsonEntry::item(std::size_t index) const {
  JsonEntry element(value_->as<Json::Array>()->at(index));
  element.parent_ = this;
  element.place_ = index;
  return element;
}

double JsonEntry::number() const {
  if (given() && value_->as<double>() != nullptr) return *value_->as<double>();
  std::optional<double> value;
  if (given() && value_->as<std::string>() != nullptr) {
    try {
      value = Formula::parse(*value_->as<std::string>()).constant();
    } catch (const InputError& error) {
      // Advice on names is about parameters, which a plain number cannot use.
      refuseType("a number", error.cause().starts_with("Unknown name") ? "" : " " + error.cause());
    }
  }
  if (!value || !std::isfinite(*value)) refuseType("a number");
  return *value;
}

std::optional<double> JsonEntry::optionalNumber() const {
  return given() ? std::optional(number()) : std::nullopt;
}

int JsonEntry::integer(std::optional<int> otherwise) const {
  if (!given() && otherwise) return *otherwise;
  const double value = number();
  if (value != std::floor(value)) refuseType("a whole number");
  if (std::abs(value) > std::numeric_limits<int>::max()) {
    refuse(formatNumber(value) + " is far past the limit. Choose a smaller number.");
  }
  return static_cast<int>(value);
}

bool JsonEntry::truth(bool otherwise) const {
  if (!given()) return otherwise;
  if (value_->as<bool>() == nullptr) refuseType("true or false, without quotes");
  return *value_->as<bool>();
}

std::string JsonEntry::text() const {
  if (!given()) return {};
  if (const auto* number = value_->as<double>()) return exactNumber(*number);
  if (value_->as<std::string>() == nullptr) refuseType("a text in double quotes");
  return *value_->as<std::string>();
}

std::size_t JsonEntry::position(std::span<const char* const> names) const {
  std::string name = text();
  std::erase(name, ' ');
  for (char& letter : name)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  const std::vector<std::string> choices(names.begin(), names.end());
  const auto found = std::ranges::find(choices, name);
  if (found != choices.end()) return found - choices.begin();
  const std::string nearest = nearestWord(name, choices);
  refuseType(listWords(choices, "or"), nearest.empty() ? "" : " Did you mean " + quote(nearest) + "?");
}

}  // namespace wavebound
