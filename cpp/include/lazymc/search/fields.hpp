// Lets a struct list its fields by name, so that the bindings can fill or report it with no code of its own.
//
// for_each_field(value, visit) calls visit(name, field) for each. An enumeration that such a field holds has
// a function names_of(Enumeration), which gives the names of its values in order.
#pragma once

#include <algorithm>
#include <string_view>

namespace lazymc {

// Takes the first name off a list that is separated by commas.
constexpr std::string_view take_name(std::string_view& names) {
  names.remove_prefix(std::min(names.find_first_not_of(", "), names.size()));
  const std::string_view name = names.substr(0, names.find(','));
  names.remove_prefix(name.size());
  return name;
}

template <class Visit, class... Fields>
void visit_named(std::string_view names, Visit& visit, Fields&... fields) {
  (visit(take_name(names), fields), ...);
}

template <class Struct, class Visit>
auto for_each_field(Struct& value, Visit visit) -> decltype(value.visit_fields(visit)) {
  value.visit_fields(visit);
}

}  // namespace lazymc

// Within a struct, after its fields.
#define LAZYMC_FIELDS(...)                                   \
  template <class Visit>                                     \
  void visit_fields(Visit& visit) {                          \
    ::lazymc::visit_named(#__VA_ARGS__, visit, __VA_ARGS__); \
  }

// A list of switches has a row X(type, name, default value, value in the paper) for each. These are its uses.
#define LAZYMC_DECLARE(type, name, fastest, published) type name = fastest;
#define LAZYMC_PUBLISH(type, name, fastest, published) options.name = published;
#define LAZYMC_VISIT(type, name, ...) visit(#name, name);
