// Types, values, handles and results.

#include "parts.hpp"

#include <pxd/export.h>
#include <pxd/handles.hpp>
#include <pxd/result.hpp>
#include <pxd/type.hpp>
#include <pxd/value.hpp>

#ifndef PXD_API
#error "pxd/export.h defines PXD_API"
#endif

namespace release {
namespace {

void checkTypes() {
  using pxd::Type;
  constexpr Type table(Type::real, 2);
  static_assert(table.code() == 20 && Type::fromCode(20) == table && table != Type::real);
  static_assert(table.base() == Type::real && table.depth() == 2 && table.isList() && table.isCounted());
  static_assert(table.element() == Type(Type::real).list() && table.element(2) == Type::real);
  static_assert(Type(Type::boolean, 1).erased() == Type(Type::integer, 1) && table.erased() == table);
  static_assert(Type() == Type::none && !Type().isValue() && Type::maxDepth == 31);
  static_assert(std::is_same_v<decltype(table.code()), std::uint8_t>);

  const Type::Base bases[] = {Type::integer, Type::boolean, Type::string, Type::real, Type::entity, Type::task};
  const char* const names[] = {"int", "bool", "string", "float", "entity", "task"};
  for (unsigned i = 0; i < std::size(bases); ++i) {
    std::string name = names[i];
    for (unsigned depth = 0; depth <= Type::maxDepth; ++depth, name += "[]") {
      const Type type(bases[i], depth);
      CHECK(type.code() == i + 1 + 8 * depth && Type::fromCode(type.code()) == type);
      CHECK(type.base() == bases[i] && type.depth() == depth && type.isValue());
      CHECK(type.isCounted() == (depth > 0 || bases[i] == Type::string));
      CHECK(pxd::toString(type) == name && pxd::parseType(name) == type);
    }
  }
  CHECK_TEXT(pxd::toString(Type()), "void");
  CHECK_TEXT(pxd::describe(Type::integer), "an int");
  CHECK(!pxd::parseType("int["));
}

void checkValues() {
  using pxd::Type;
  using pxd::Value;
  enum class Colour : std::uint8_t { red = 3 };
  CHECK(Value().type() == Type::none);
  CHECK(Value(-7).type() == Type::integer && Value(-7).as<int>() == -7 && Value(-7).as<double>() == -7);
  CHECK(Value(0xFFFFFFFFU).as<int>() == -1 && Value(std::int64_t{5}).as<short>() == 5);
  CHECK(Value(Colour::red).type() == Type::integer && Value(3).as<Colour>() == Colour::red);
  CHECK(Value(true).type() == Type::boolean && Value(true).as<bool>());
  CHECK(Value(0.5F).type() == Type::real && Value(0.5).as<float>() == 0.5F && Value(2.5).as<int>() == 0);
  const Value text = "hi";
  CHECK(text.type() == Type::string && text.as<std::string_view>() == "hi" && text.as<int>() == 0);
  CHECK(Value(std::string("a")).as<std::string>() == Value(std::string_view("a")).as<std::string>());
  CHECK(Value(pxd::Entity{9}).type() == Type::entity && Value(pxd::Entity{9}).as<pxd::Entity>().id == 9);
  const Value task = pxd::InstanceHandle{4};
  CHECK(task.type() == Type::task && task.as<pxd::InstanceHandle>().id == 4 && task.as<pxd::Entity>().id == 0);

  using Grid = std::vector<std::vector<int>>;
  const Value grid = Grid{{1, 2}, {}};
  CHECK(grid.type() == Type(Type::integer, 2) && grid.items().size() == 2 && grid.as<Grid>() == Grid{{1, 2}, {}});
  const Value words = Value::list(Type(Type::string, 1), {"a", "b"});
  CHECK_TEXT(pxd::toString(words), R"(["a", "b"])");

  const pxd::Arguments all(words.items());
  const pxd::Arguments last(all.values + 1, 1);
  CHECK(all.count == 2 && last.count == 1 && last.values->as<std::string>() == "b" && pxd::Arguments().count == 0);
}

void checkHandles() {
  const pxd::InstanceHandle first{1};
  const pxd::InstanceHandle second{2};
  CHECK(first && !pxd::InstanceHandle() && first == pxd::InstanceHandle{1} && first != second && first < second);
  CHECK(pxd::ProgramHandle{1} && pxd::ProgramHandle{1}.id == 1 && !pxd::ProgramHandle());
  const pxd::Ticket ticket{1, 2};
  CHECK(ticket.instance == 1 && ticket.serial == 2 && ticket == pxd::Ticket{1, 2} && ticket != pxd::Ticket{1, 3});
  CHECK(pxd::Entity{3} == pxd::Entity{3} && pxd::Entity{3} != pxd::Entity());
  static_assert(std::is_trivially_copyable_v<pxd::Ticket> && std::is_trivially_copyable_v<pxd::InstanceHandle>);
  CHECK(pxd::Checked<pxd::InstanceHandle>(second).id == 2);
  CHECK_FAILS(pxd::Checked<pxd::InstanceHandle>(pxd::Error{"why"}), "why");
}

void checkResults() {
  const pxd::Diagnostic diagnostic{pxd::Severity::warning, "a.prg", 2, 3, 4, "odd", "text\n^"};
  CHECK_TEXT(pxd::toString(diagnostic), "a.prg:2:3: warning: odd\ntext\n^");
  const pxd::Error listed = pxd::toError({diagnostic});
  CHECK_CONTAINS(listed.message, "odd");
  CHECK(listed.diagnostics.size() == 1);

  const pxd::Result<> failed = pxd::Error{"broken", "a.cde", 12, {}};
  CHECK(pxd::Result<>() && !failed && failed.error().file == "a.cde" && failed.error().offset == 12U);
  pxd::Result<std::string> result = std::string("a");
  result.value() += "b";
  *result += "c";
  result->push_back('d');
  const pxd::Result<std::string>& fixed = result;
  CHECK(fixed && fixed.value() == "abcd" && *fixed == "abcd" && fixed->size() == 4);
  CHECK_FAILS(pxd::Result<int>(pxd::Error{"no number"}), "no number");
}

} // namespace

void checkTypesAndValues() {
  checkTypes();
  checkValues();
  checkHandles();
  checkResults();
}

} // namespace release
