#include "support/assembly_generator.hpp"

namespace test {

using pxd::Operand;

std::string AssemblyGenerator::run() {
  line(".extern int mix(int, string, float)\n.extern void note(string, int[])\n.extern string echo(string)\n.extern "
       "latent int later(int)");
  declareTypes();
  if (hasTasks_) line(".struct Heard(float number)");
  for (const Type type : types_) {
    line(fmt::format(".global {} {}", nameOf(type), globalOf(type)) +
         (startsBlank(type) ? " = call " + globalOf(type) : ""));
  }
  for (int i = 0; i < (brief_ ? 1 : 5); ++i) {
    Function& added = functions_.emplace_back(Function{fmt::format("f{}", i), {}, dice_.oneIn(3) ? Type() : anyType()});
    for (int count = dice_.roll(4); count > 0; --count)
      added.parameters.push_back({anyType(), {}, hasData_ && dice_.oneIn(4)});
  }
  if (hasData_) defineDataRoutines();
  for (const Function& each : functions_) {
    function(each);
    ++callable_;
  }
  routine(".program child(int, string)", {}, ".end_program");
  routine(".program handler(float) .trigger_on \"e\"", {}, ".end_program");
  routine(".program door .trigger_on_click \"door\"", {}, ".end_program");
  for (int i = 0; i < (brief_ ? 1 : 4); ++i)
    routine(fmt::format(".program p{} .trigger_on_init", i), {}, ".end_program");
  return text_;
}

void AssemblyGenerator::function(const Function& function) {
  std::string parameters;
  for (const pxd::Parameter& parameter : function.parameters)
    parameters += fmt::format("{}{}{}", parameters.empty() ? "" : ", ", parameter.isReference ? "ref " : "",
                              nameOf(parameter.type));
  routine(fmt::format(".function {} {}({})", nameOf(function.result), function.name, parameters), function.result,
          ".end_function");
}

void AssemblyGenerator::access(const char* verb, Type type, int number) {
  const bool classic = (type == Type::integer || type == Type::string) && !dice_.oneIn(8);
  line(classic ? fmt::format("{}{} {}", type == Type::integer ? 'i' : 'a', verb, number)
               : fmt::format("{} {} {}", verb, nameOf(type), number));
}

void AssemblyGenerator::routine(const std::string& header, Type result, const char* end) {
  line(header);
  result_ = result;
  for (const Type type : types_) {
    if (!type.isContainer() || (!startsBlank(type) && !dice_.oneIn(hasData_ ? 8 : 2))) continue;
    if (startsBlank(type)) {
      // A parameter of this type stays as it is.
      if (header.find("(" + nameOf(type)) == std::string::npos)
        line(fmt::format("gload {} store {} 1", globalOf(type), nameOf(type)));
      continue;
    }
    const int number = slot(type);
    literal(type, 0);
    access("store", type, number);
  }
  for (int count = brief_ ? 1 + dice_.roll(2) : 2 + dice_.roll(7); count > 0; --count)
    hasTasks_&& dice_.oneIn(3) ? region(2) : statement(brief_ ? 2 : 3);
  if (result != Type::none || dice_.oneIn(2)) leave();
  line(end);
}

void AssemblyGenerator::leave() {
  if (dice_.oneIn(4)) value(anyType(), 1);
  if (result_ != Type::none) value(result_, 2);
  line(result_ == Type::none      ? "return"
       : result_ == Type::integer ? "ireturn"
       : result_ == Type::string  ? "areturn"
                                  : "return_value");
}

/// A random opcode with a fixed effect that passes the test, after code that pushes its operands.
template <class Test> std::string_view AssemblyGenerator::tabled(int depth, Test test) {
  std::vector<const pxd::OpcodeInfo*> rows;
  for (const pxd::OpcodeInfo& row : pxd::opcodeTable) {
    if (row.pops != "*" && row.pushes != "*" && test(row)) rows.push_back(&row);
  }
  const pxd::OpcodeInfo& row = *dice_.pick(rows);
  for (const char letter : row.pops) value(pxd::typeOfLetter(letter), depth - 1);
  if (row.name == "irandom" && !dice_.oneIn(20)) line("pop dup iconst_5 imax");
  if ((row.name == "idiv" || row.name == "irem") && !dice_.oneIn(20))
    line(dice_.pick({"iconst_1 ior", "pop ldc_int 7", "pop iconst_4", "pop ldc_int -1"}));
  return row.name;
}

void AssemblyGenerator::branch(const std::string& target, int depth) {
  if (dice_.oneIn(5)) {
    const Type type = anyType();
    value(type, depth - 1);
    value(type, depth - 1);
    line(fmt::format("{} {}", dice_.pick({"if_equal", "if_unequal"}), target));
  } else if (dice_.oneIn(5)) {
    value(Type::integer, depth - 1);
    line(fmt::format("{} {} {}", dice_.pick({"iconst_2 irem", "iconst_3 irem", "iconst_5 iand", "iconst_1 iadd"}),
                     dice_.pick({"ifeq", "ifne"}), target));
  } else {
    const std::string_view name =
        tabled(depth, [](const auto& row) { return row.operand == Operand::jump && !row.pops.empty(); });
    line(fmt::format("{} {}", name, target));
  }
}

void AssemblyGenerator::literal(Type type, int depth) {
  if (type.isList()) {
    const int count = dice_.oneIn(12) || depth < -2 ? 0 : 2 + dice_.roll(3);
    for (int i = 0; i < count; ++i) value(type.element(), depth - 1);
    line(fmt::format("list_new {} {}", nameOf(type), count));
  } else if (type == Type::integer) {
    line(dice_.oneIn(3)
             ? fmt::format("ldc_int {}", dice_.pick({"-1", "17", "65537", "-2147483648", "2147483647", "32"}))
             : fmt::format("iconst_{}", dice_.roll(6)));
  } else if (type == Type::string) {
    line(fmt::format("ldc_string \"{}\"", dice_.pick({"", "e", "12", "añb", "-3.5x", " É,e "})));
  } else if (type.isVector() || type.needsTable()) {
    dataLiteral(type, depth);
  } else {
    line(type == Type::real ? fmt::format("ldc_float {}", dice_.pick({"0", "1.5", "-2.25", "1e300", "nan"}))
                            : "zero task");
  }
}

bool AssemblyGenerator::call(Type result, int depth) {
  const std::size_t chosen = static_cast<std::size_t>(dice_.roll(static_cast<int>(functions_.size())));
  const Function& function = functions_[chosen];
  if (function.result != result || (chosen >= callable_ && !dice_.oneIn(10))) return false;
  for (const pxd::Parameter& parameter : function.parameters) value(parameter.type, depth - 1);
  line("call " + function.name);
  for (auto each = function.parameters.rbegin(); each != function.parameters.rend(); ++each) {
    if (each->isReference) access("store", each->type, slot(each->type));
  }
  return true;
}

void AssemblyGenerator::value(Type type, int depth) {
  if (hasData_ && depth > 0 && dice_.oneIn(3) &&
      (dice_.oneIn(2) ? partOfData(type, depth) : computedFromData(type, depth)))
    return;
  switch (depth <= 0 ? dice_.roll(3) : dice_.roll(16)) {
  case 0: literal(type, depth); break;
  case 1: type.isList() && depth < 0 ? literal(type, depth) : access("load", type, slot(type)); break;
  case 2: dice_.oneIn(3) ? line("gload " + globalOf(type)) : literal(type, depth); break;
  case 3:
    value(type, depth - 1);
    line("dup");
    access("store", type, slot(type));
    break;
  case 4:
    value(type, depth - 1);
    statement(depth - 1);
    break;
  case 5: {
    const std::string other = label();
    const std::string done = label();
    branch(other, depth);
    value(type, depth - 1);
    line(fmt::format("goto {} {}:", done, other));
    value(type, depth - 1);
    line(done + ":");
    break;
  }
  case 6:
  case 7:
    if (!call(type, depth) && !call(type, depth)) value(type, depth - 1);
    break;
  case 8: knows(type.list()) ? item(type, depth) : value(type, depth - 1); break;
  case 9: special(type, depth); break;
  default: computed(type, depth); break;
  }
}

void AssemblyGenerator::item(Type type, int depth) {
  if (dice_.oneIn(2)) {
    const std::string list = place(type.list());
    const bool pops = dice_.oneIn(2);
    if (!pops) index();
    line((pops ? "list_pop " : "list_remove ") + list);
    return;
  }
  const int number = slot(type.list());
  literal(type.list(), depth - 1);
  if (dice_.oneIn(2)) {
    access("store", type.list(), number);
    access("load", type.list(), number);
  }
  index();
  line("list_get");
}

void AssemblyGenerator::computed(Type type, int depth) {
  if (!type.info().hasLiteral) {
    special(type, depth);
  } else if (dice_.oneIn(8)) {
    const std::string operand = place(type);
    value(type, depth - 1);
    const char* combine = type == Type::string ? "aadd"
                          : type == Type::real ? "fmul"
                                               : dice_.pick({"iadd", "iadd", "ixor", "imin"});
    line(fmt::format("update {} {}", combine, operand));
  } else if (type == Type::integer && dice_.oneIn(6)) {
    value(type, depth - 1);
    line(dice_.pick({"ldc_int 75 imul iconst_3 iadd", "dup imul", "dup iconst_2 imul iadd"}));
  } else {
    line(std::string(tabled(depth, [&](const auto& row) {
      return row.operand == Operand::none && !row.pushes.empty() && pxd::typeOfLetter(row.pushes[0]) == type;
    })));
  }
}

void AssemblyGenerator::operands(std::initializer_list<Type> list, int depth, const std::string& opcode) {
  for (const Type type : list) value(type, depth - 1);
  line(opcode);
}

void AssemblyGenerator::special(Type type, int depth) {
  const Type list = anyOf(pxd::TypeKind::list);
  const Type any = anyType();
  if (type.isList()) return operands({type, type}, depth, "list_join");
  if (type.isVector()) return vector(type, depth);
  if (type.needsTable()) return dataLiteral(type, depth);
  if (type == Type::task) return operands({Type::integer, Type::string}, depth, "spawn child");
  if (type == Type::real) return operands({Type::integer}, depth, "cast_inttofloat");
  const bool text = type == Type::string;
  switch (dice_.roll(4)) {
  case 0: return text ? operands({any}, depth, "cast_tostring " + nameOf(any)) : operands({list}, depth, "list_length");
  case 1:
    return text ? operands({Type::string}, depth, "call_host echo")
                : operands({list, list.element()}, depth, "list_contains");
  case 2: return operands({Type::integer, Type::string, Type::real}, depth, text ? "concat 3" : "call_host mix");
  default:
    return text ? operands({Type::string}, depth, "dup aadd") : operands({Type::integer}, depth, "call_host later");
  }
}

void AssemblyGenerator::loop(int depth) {
  const std::string top = label();
  const int counter = 4 + depth;
  line(fmt::format("iconst_0 istore {} {}:", counter, top));
  statement(depth - 1);
  line(dice_.oneIn(2) ? fmt::format("iinc {} 1", counter)
                      : fmt::format("iload {0} iconst_1 iadd dup istore {0} pop", counter));
  line(fmt::format("iload {} {} if_icmplt {}", counter,
                   dice_.pick({"iconst_3", "ldc_int 12", "iconst_4 istore 9 iload 9"}), top));
}

void AssemblyGenerator::change(int depth) {
  const Type list = anyOf(pxd::TypeKind::list);
  const int kind = dice_.roll(3);
  const std::string operand = place(kind == 0 ? list.element() : list);
  if (kind == 2) index();
  operands({list.element()}, depth, (kind == 0 ? "set " : kind == 1 ? "list_push " : "list_insert ") + operand);
}

void AssemblyGenerator::effect(int depth) {
  switch (dice_.roll(12)) {
  case 0: return operands({Type::string, Type(Type::integer, 1)}, depth, "call_host note");
  case 1: line("ldc_string \"e\""); return operands({Type::integer}, depth, "emit 1");
  case 2: return line(dice_.pick({"iconst_0 sleep", "ldc_int 40 sleep", "iload 1 ldc_int 50 irem sleep"}));
  case 3: return line(dice_.pick({"nop", "nop", "nop", "sleep_trig", "ldc_string \"e\" wait", "iinc 1 -3"}));
  case 4: return operands({Type::task}, depth, dice_.pick({"task_stop", "task_join"}));
  default: {
    const Type type = anyType();
    if (dice_.oneIn(2)) return operands({type}, depth, fmt::format("cast_tostring {} print", nameOf(type)));
    line(std::string(tabled(depth, [](const auto& row) { return row.name.starts_with("setint"); })));
  }
  }
}

void AssemblyGenerator::statement(int depth) {
  if (hasData_ && depth > 0 && dice_.oneIn(4)) return changeData(depth);
  const Type type = anyType();
  switch (depth <= 0 ? dice_.roll(5) : dice_.roll(13)) {
  case 0:
  case 1:
    value(type, depth);
    access("store", type, slot(type));
    break;
  case 2: operands({type}, depth, dice_.oneIn(2) ? "pop" : "gstore " + globalOf(type)); break;
  case 5: loop(depth); break;
  case 6:
  case 7: {
    const std::string skip = label();
    branch(skip, depth);
    dice_.oneIn(12) && regions_ == 0 ? leave() : statement(depth - 1);
    line(skip + ":");
    break;
  }
  case 8:
  case 9: change(depth); break;
  case 10: call({}, depth); break;
  default: effect(depth); break;
  }
}

namespace {

/// Low enough that generated programs meet them.
pxd::Limits tightLimits() {
  pxd::Limits limits;
  limits.instanceMemory = 1 << 16;
  limits.stringLength = 20'000;
  limits.listLength = 3'000;
  limits.instances = 40;
  return limits;
}

} // namespace

std::string randomAssembly(unsigned seed, Length length) { return AssemblyGenerator(seed, length).run(); }

RandomGame::RandomGame(pxd::Tier tier, std::uint32_t budget) : Game(tier, tightLimits()) {
  scripts.setOpcodeBudget(budget);
  scripts.bind("mix", [this](pxd::Caller& caller, int a, std::string_view b, double c) {
    record(fmt::format("mix {} {} {}", a, b, toString(pxd::Value(c))));
    if (a == 17) caller.charge(300);
    if (a == 32 && c < 0) throw std::runtime_error("thirty-two");
    return a ^ static_cast<int>(b.size());
  });
  scripts.bind(
      "note",
      [this](const std::string& text, const std::vector<int>& list) { record(text + toString(pxd::Value(list))); },
      {{}, "", 7});
  scripts.bind("echo", [](std::string_view text) { return "<" + std::string(text) + ">"; });
  scripts.bindLatent<int>("later", [this](pxd::Ticket ticket, int value) {
    if (value == 1) {
      scripts.resume(ticket, 5);
    } else {
      tickets.push_back(ticket);
    }
  });
}

void RandomGame::play(int frames) {
  for (int i = 0; i < frames; ++i) {
    const auto frame = static_cast<int>(scripts.frame());
    if (frame % 7 == 3) scripts.trigger(pxd::Trigger::click, "door");
    if (frame % 11 == 5) scripts.emit("e", frame);
    if (frame % 13 == 12) scripts.wake({static_cast<std::uint64_t>(frame % 5)});
    if (frame % 3 == 0) {
      for (const pxd::Ticket ticket : std::exchange(tickets, {})) scripts.resume(ticket, frame);
    }
    run();
  }
}

} // namespace test
