#pragma once

#include <type_traits>

#include "solver/problem/keys.h"

/// Makes the KeyMember for a path of member pointers, such as at<&Problem::mesh, &MeshSettings::degree>().
namespace wavebound::members {

template <class T>
struct Plain {
  using Type = T;
};
template <class T>
struct Plain<std::optional<T>> {
  using Type = T;
};
template <class T>
constexpr bool isOptional = !std::is_same_v<T, typename Plain<T>::Type>;

template <auto... Path, class T>
KeyValue get(const T& value);

template <auto First, auto... Rest, class T>
KeyValue getBelow(const T& value) {
  return get<Rest...>(value.*First);
}

template <auto... Path, class T>
KeyValue get(const T& value) {
  if constexpr (isOptional<T>) {
    return value ? get<Path...>(*value) : KeyValue();
  } else if constexpr (sizeof...(Path) > 0) {
    return getBelow<Path...>(value);
  } else if constexpr (std::is_enum_v<T>) {
    return static_cast<int>(value);
  } else {
    return value;
  }
}

template <auto First, auto... Rest, class T>
auto& reach(T& owner) {
  if constexpr (isOptional<T>) {
    if (!owner) owner.emplace();
    return reach<First, Rest...>(*owner);
  } else if constexpr (sizeof...(Rest) > 0) {
    return reach<Rest...>(owner.*First);
  } else {
    return owner.*First;
  }
}

template <auto... Path>
KeyMember at() {
  using Member = std::remove_reference_t<decltype(reach<Path...>(std::declval<Problem&>()))>;
  using Value = typename Plain<Member>::Type;
  using Stored = std::conditional_t<std::is_enum_v<Value>, int, Value>;
  using enum KeyMember::Type;
  return {std::is_enum_v<Value>           ? choice
          : std::is_same_v<Value, bool>   ? flag
          : std::is_same_v<Value, int>    ? count
          : std::is_same_v<Value, double> ? number
                                          : text,
          isOptional<Member>, [](const Problem& problem) { return get<Path...>(problem); },
          [](Problem& problem, const KeyValue& value) {
            reach<Path...>(problem) =
                value.index() == 0 ? Member() : Member(static_cast<Value>(std::get<Stored>(value)));
          }};
}

}  // namespace wavebound::members
