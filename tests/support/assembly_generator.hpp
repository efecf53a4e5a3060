#pragma once

// What `randomAssembly` is made by. Each method that writes code leaves the stack as it found it, or with one more
// value of a given type. `depth` says how much further it may nest.

#include "support/dice.hpp"
#include "support/random_assembly.hpp"

#include <pxd/detail/listing.hpp>

#include <fmt/core.h>

namespace test {

class AssemblyGenerator {
public:
  using Type = pxd::Type;

  AssemblyGenerator(unsigned seed, Length length)
      : dice_(seed), brief_(length == Length::brief), hasData_(seed % 4 != 0), hasTasks_(seed % 5 >= 3) {}

  std::string run();

private:
  struct Function {
    std::string name;
    std::vector<pxd::Parameter> parameters;
    Type result;
  };

  /// The steps from a variable to a value inside it.
  struct Path {
    Type root;
    Type end;
    std::vector<Type> keys = {}; ///< For each step to an item, the list or the map.
    std::string steps = {};
    bool hasFields = false;
  };

  void line(const std::string& text) { text_ += text + '\n'; }
  std::string label() { return fmt::format("L{}", ++labels_); }
  std::string nameOf(Type type) const { return pxd::detail::typeText(table_, type); }
  static std::string globalOf(Type type) { return fmt::format("g{}", type.id()); }
  bool knows(Type type) const { return std::count(types_.begin(), types_.end(), type) != 0; }
  Type anyType() { return dice_.oneIn(3) ? Type::integer : dice_.pick(types_); }
  template <class Test> Type typeThat(Test test) {
    std::vector<Type> found;
    std::copy_if(types_.begin(), types_.end(), std::back_inserter(found), test);
    return dice_.pick(found);
  }
  Type anyOf(pxd::TypeKind kind) {
    return typeThat([&](Type type) { return type.kind() == kind; });
  }
  /// Using a blank struct or an empty function value is a fault, so these mostly live in a slot that has been filled.
  static bool startsBlank(Type type) {
    return type.kind() == pxd::TypeKind::structure || type.kind() == pxd::TypeKind::function;
  }
  int slot(Type type) { return startsBlank(type) && !dice_.oneIn(40) ? 1 : 1 + dice_.roll(3); }

  // random_assembly.cpp: routines, control and plain values
  void access(const char* verb, Type type, int number);
  void function(const Function& function);
  void routine(const std::string& header, Type result, const char* end);
  void leave();
  template <class Test> std::string_view tabled(int depth, Test test);
  void branch(const std::string& target, int depth);
  void literal(Type type, int depth);
  void index() { line(dice_.oneIn(30) ? "ldc_int 9" : dice_.pick({"iconst_0", "iconst_1"})); }
  bool call(Type result, int depth);
  void value(Type type, int depth);
  void item(Type type, int depth);
  void computed(Type type, int depth);
  void operands(std::initializer_list<Type> list, int depth, const std::string& opcode);
  void special(Type type, int depth);
  void loop(int depth);
  void change(int depth);
  void effect(int depth);
  void statement(int depth);

  // random_assembly_data.cpp: structs, vectors, maps, function values and places
  void declareTypes();
  void findPaths(const Path& path, int stepsLeft);
  void defineDataRoutines();
  /// Pushes the indices and keys of a place that holds a `type`, and gives its operand.
  std::string place(Type type);
  /// Mostly one that every literal of a map holds.
  void key(Type map, bool isUsual);
  void dataLiteral(Type type, int depth);
  /// These three give false, and write nothing, if the choice that they made does not suit the type.
  bool partOfData(Type type, int depth);
  bool computedFromData(Type type, int depth);
  bool numberFromData(Type type, int depth);
  void vector(Type type, int depth);
  void changeData(int depth);

  // random_assembly_tasks.cpp: regions, which need an empty stack
  void region(int depth);
  void inRegion(int depth);
  void atOnce(int depth);
  void branches(int depth);
  void listener(int depth);

  Dice dice_;
  bool brief_;
  bool hasData_; ///< Some modules do without, so that plain code is as dense in them as the translator likes it.
  bool hasTasks_;
  int regions_ = 0; ///< That are open.
  std::string text_;
  pxd::TypeTable table_;
  std::vector<Type> types_;
  std::vector<Path> paths_;
  std::vector<Function> functions_;
  std::vector<Function> lambdas_; ///< What function values are made of.
  std::size_t callable_ = 0;
  Type result_;
  int labels_ = 0;
};

} // namespace test
