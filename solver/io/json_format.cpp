#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "solver/io/json.h"

namespace wavebound {
namespace {

constexpr std::size_t lineWidth = 100;

std::string stringLiteral(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Appends the value on one line. Gives up, with false, once a container takes `out` past `limit`.
bool appendFlat(const Json& value, std::string& out, std::size_t limit) {
  if (const auto* items = value.as<Json::Array>()) {
    out += '[';
    for (const Json& item : *items) {
      if (&item != items->data()) out += ", ";
      if (!appendFlat(item, out, limit) || out.size() > limit) return false;
    }
    out += ']';
  } else if (const auto* members = value.as<Json::Object>()) {
    out += '{';
    for (const Json::Member& member : *members) {
      out += (&member == members->data() ? "" : ", ") + stringLiteral(member.key) + ": ";
      if (!appendFlat(member.value, out, limit) || out.size() > limit) return false;
    }
    out += '}';
  } else if (const auto* text = value.as<std::string>()) {
    out += stringLiteral(*text);
  } else if (const auto* truth = value.as<bool>()) {
    out += *truth ? "true" : "false";
  } else {
    const auto* number = value.as<double>();
    out += number != nullptr && std::isfinite(*number) ? exactNumber(*number) : "null";
  }
  return true;
}

void appendIndented(const Json& value, std::string& out, std::size_t indent) {
  const std::size_t start = out.size();
  std::size_t lineStart = out.rfind('\n') + 1;
  if (appendFlat(value, out, lineStart + lineWidth)) return;
  out.resize(start);
  const auto breakLine = [&](std::size_t spaces) {
    out += '\n';
    lineStart = out.size();
    out.append(spaces, ' ');
  };
  if (const auto* members = value.as<Json::Object>()) {
    for (const Json::Member& member : *members) {
      out += &member == members->data() ? '{' : ',';
      breakLine(indent + 2);
      out += stringLiteral(member.key) + ": ";
      appendIndented(member.value, out, indent + 2);
    }
    breakLine(indent);
    out += '}';
    return;
  }
  // Numbers and points fill their lines; texts and objects get one each.
  const Json::Array& items = *value.as<Json::Array>();
  for (const Json& item : items) {
    const bool first = &item == items.data();
    out += first ? '[' : ',';
    const std::size_t before = out.size();
    if (!first && (item.as<double>() != nullptr || item.as<Json::Array>() != nullptr)) {
      out += ' ';
      if (appendFlat(item, out, lineStart + lineWidth) && out.size() <= lineStart + lineWidth) continue;
      out.resize(before);
    }
    breakLine(indent + 2);
    appendIndented(item, out, indent + 2);
  }
  breakLine(indent);
  out += ']';
}

}  // namespace

std::string Json::format() const {
  std::string out;
  appendIndented(*this, out, 0);
  return out;
}

std::string exactNumber(double value) {
  std::array<char, 32> buffer{};
  char* const end = buffer.data() + buffer.size();
  // A count must not come out as 1e+05.
  const bool whole = std::abs(value) < 1e15 && value == std::floor(value);
  const auto result = whole ? std::to_chars(buffer.data(), end, static_cast<std::int64_t>(value))
                            : std::to_chars(buffer.data(), end, value);
  return {buffer.data(), result.ptr};
}

}  // namespace wavebound
