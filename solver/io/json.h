#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace wavebound {

/// A JSON value whose keys keep their order. Light to include: the library stays in json_parser.cpp and
/// json_format.cpp.
class Json {
 public:
  struct Member;
  using Array = std::vector<Json>;
  using Object = std::vector<Member>;

  // Implicit, so that a document can be written as nested braces.
  Json();
  Json(bool truth);
  Json(int number);
  Json(double number);
  Json(const char* text);
  Json(std::string text);
  Json(Array items);
  Json(Object members);

  /// Also takes comments, trailing commas and a typographic minus. Throws InputError with the line as its
  /// place.
  static Json parse(std::string_view text);
  /// Whether the text, or a first part of it, opens with "{".
  static bool opensObject(std::string_view text);

  struct Extent {
    std::vector<std::int64_t> commas;  ///< for each key, between the items of all lists under it
    std::int64_t otherBytes = 0;       ///< all but the numbers and the tuples of numbers in those lists
  };
  /// Far quicker than parsing.
  static Extent measure(const std::string& json, std::span<const std::string_view> keys);

  /// Indented, with short values on one line. Numbers read back exactly, and one that is not finite is null.
  std::string format() const;

  /// The value if it is of this type, or null.
  template <class Type>
  const Type* as() const {
    return std::get_if<Type>(&value_);
  }
  template <class Type>
  Type* as() {
    return std::get_if<Type>(&value_);
  }
  bool isNull() const { return value_.index() == 0; }

  /// The member of an object, or null.
  const Json* find(std::string_view key) const;
  /// The member, added as null if it is missing. Makes this an object first.
  Json& operator[](std::string_view key);

 private:
  std::variant<std::monostate, bool, double, std::string, Array, Object> value_;
};

struct Json::Member {
  std::string key;
  Json value;
};

/// The shortest text that reads back as this number, with a decimal point in every locale.
std::string exactNumber(double value);

}  // namespace wavebound
