// Fills a struct from a record, and a record from a struct, by the names that search/fields.hpp gives.
#pragma once

#include <stdexcept>
#include <type_traits>

#include "lazymc/search/fields.hpp"
#include "record.hpp"

namespace lazymc::bindings {

template <class T>
concept HasFields = requires(T value) { for_each_field(value, [](std::string_view, auto&) {}); };

[[noreturn]] inline void refuse(std::string_view name, const char* fault) {
  throw std::invalid_argument("the core cannot take this request: " + std::string(name) + fault);
}

inline Field::Value take_field(Record& record, std::string_view name) {
  const auto field = std::ranges::find(record, name, &Field::name);
  if (field == record.end()) refuse(name, " is missing");
  Field::Value value = std::move(field->value);
  record.erase(field);
  return value;
}

template <class T>
[[gnu::noinline]] T take_field_of(Record& record, std::string_view name) {
  Field::Value value = take_field(record, name);
  if (!std::holds_alternative<T>(value)) refuse(name, " has the wrong type");
  return std::get<T>(std::move(value));
}

inline int place_among(std::string_view names, std::string_view wanted) {
  for (int place = 0; !names.empty(); ++place)
    if (take_name(names) == wanted) return place;
  refuse(wanted, " is no known choice");
}

// The record must have exactly the fields of T.
template <class T>
T from_record(Record record) {
  T value{};
  if constexpr (HasFields<T>)
    for_each_field(value, [&]<class Member>(std::string_view name, Member& member) {
      if constexpr (std::is_enum_v<Member>) {
        member = static_cast<Member>(place_among(names_of(member), take_field_of<std::string>(record, name)));
      } else if constexpr (std::is_integral_v<Member>) {
        member = static_cast<Member>(take_field_of<std::int64_t>(record, name));
      } else if constexpr (HasFields<Member>) {
        member = from_record<Member>(take_field_of<Record>(record, name));
      } else {
        member = take_field_of<Member>(record, name);
      }
    });
  if (!record.empty()) refuse(record[0].name, " is unknown");
  return value;
}

template <class T>
[[gnu::noinline]] void add_field(Record& record, std::string_view name, T value) {
  record.emplace_back().name = name;
  record.back().value = std::move(value);
}

template <class T>
Record to_record(T value) {
  Record record;
  for_each_field(value, [&]<class Member>(std::string_view name, Member& member) {
    if constexpr (std::is_enum_v<Member>) {
      std::string_view names = names_of(member);
      for (auto place = std::to_underlying(member); place > 0; --place) take_name(names);
      add_field(record, name, std::string(take_name(names)));
    } else if constexpr (std::is_integral_v<Member>) {
      add_field(record, name, static_cast<std::int64_t>(member));
    } else if constexpr (HasFields<Member>) {
      add_field(record, name, to_record(std::move(member)));
    } else {
      add_field(record, name, std::move(member));
    }
  });
  return record;
}

}  // namespace lazymc::bindings
