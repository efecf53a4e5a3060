#include "support/assembly_generator.hpp"

namespace test {

using pxd::TypeKind;
using pxd::vec2Type;
using pxd::vec3Type;

void AssemblyGenerator::declareTypes() {
  const Type ints(Type::integer, 1);
  types_ = {Type::integer,       Type::string,          Type::real, Type::task, ints,
            Type(Type::real, 1), Type(Type::string, 1), ints.list()};
  if (hasData_) {
    line(R"(.enum Mood(calm, angry = 5)
.struct Key(int id, string name = "e")
.struct Unit(vec3 at = (1, 2, 3), int health = 100, string name, map(string, int) bag = ("e": 1, "12": 2),
             int[] marks = (3, 1, 2), vec2 size, Mood mood)
.struct Node(float weight, Node[] children = ((1, (), plain), (2, (), plain)), function(int, int) effect = plain))");
    const auto addStruct = [&](const char* name, std::initializer_list<std::pair<const char*, Type>> fields) {
      pxd::TypeEntry entry{TypeKind::structure, name};
      for (const auto& [field, type] : fields) entry.members.push_back({field, 0, type});
      return table_.add(std::move(entry));
    };
    const Type bag = table_.mapOf(Type::string, Type::integer);
    const Type effect = table_.functionOf(Type::integer, {Type::integer});
    const Type steering = table_.functionOf(vec2Type, {vec3Type, Type::string});
    const Type keyType = addStruct("Key", {{"id", Type::integer}, {"name", Type::string}});
    const Type unit = addStruct("Unit", {{"at", vec3Type},
                                         {"health", Type::integer},
                                         {"name", Type::string},
                                         {"bag", bag},
                                         {"marks", ints},
                                         {"size", vec2Type},
                                         {"mood", Type::integer}});
    const Type node = Type::of(TypeKind::structure, unit.entry() + 1);
    addStruct("Node", {{"weight", Type::real}, {"children", node.list()}, {"effect", effect}});
    types_.insert(types_.end(), {vec2Type, vec3Type, vec2Type.list(), vec3Type.list(), keyType, unit, node,
                                 keyType.list(), unit.list(), node.list(), bag, table_.mapOf(keyType, unit),
                                 table_.mapOf(Type::integer, vec2Type), effect, steering, effect.list()});
    lambdas_ = {{"plain", {{Type::integer}}, Type::integer},
                {"closure", {{Type::integer}, {vec2Type}, {unit}}, Type::integer},
                {"steer", {{vec3Type}, {Type::string}, {Type::real}}, vec2Type}};
  }
  for (const Type type : types_) findPaths({type, type}, 3);
}

void AssemblyGenerator::findPaths(const Path& path, int stepsLeft) {
  paths_.push_back(path);
  if (stepsLeft == 0) return;
  const auto longer = [&](std::string_view step, Type end) {
    Path next = path;
    next.steps.append(path.steps.empty() ? "" : ", ").append(step);
    next.end = end;
    next.hasFields = path.hasFields || step != "[]";
    if (step == "[]") next.keys.push_back(path.end);
    findPaths(next, stepsLeft - 1);
  };
  if (path.end.isList()) longer("[]", path.end.element());
  if (path.end.kind() == TypeKind::map) longer("[]", table_.valueOf(path.end));
  for (std::uint32_t field = 0; field < table_.fieldCount(path.end); ++field)
    longer(table_.fieldName(path.end, field), table_.fieldType(path.end, field));
}

void AssemblyGenerator::defineDataRoutines() {
  for (const Type type : types_) {
    if (!startsBlank(type)) continue;
    const std::string make = type.kind() == TypeKind::structure ? "struct_first " + nameOf(type)
                             : table_.resultOf(type) == Type::integer
                                 ? "function_new " + nameOf(type) + " plain"
                                 : "ldc_float 2 function_new " + nameOf(type) + " steer";
    line(fmt::format(".function {} {}() {} return_value .end_function", nameOf(type), globalOf(type), make));
  }
  if (brief_) {
    line(".function int plain(int) iload 1 ineg ireturn .end_function\n"
         ".function int closure(int, vec2, Unit) iconst_0 sleep get Unit 3 (health) ireturn .end_function\n"
         ".function vec2 steer(vec3, string, float) load float 3 vec_splat vec2 return_value .end_function\n"
         ".program carrier(vec2, Unit) .trigger_on \"data\" load Unit 2 cast_tostring Unit print .end_program");
    return;
  }
  for (const Function& lambda : lambdas_) function(lambda);
  routine(".program carrier(vec2, Unit) .trigger_on \"data\" load Unit 2 store Unit 1", {}, ".end_program");
}

void AssemblyGenerator::key(Type map, bool isUsual) {
  const Type type = table_.keyOf(map);
  if (!isUsual) return value(type, 0);
  line(type == Type::string ? "ldc_string \"e\"" : type == Type::integer ? "iconst_1" : "struct_first Key");
}

std::string AssemblyGenerator::place(Type type) {
  std::vector<const Path*> fitting;
  for (const Path& path : paths_) {
    if (path.end == type) fitting.push_back(&path);
  }
  const Path& path = *dice_.pick(fitting);
  const Type whole = path.root;
  const bool global = dice_.oneIn(3);
  const int number = slot(whole);
  // A list or a map is filled first, so that most places exist.
  if (whole.isList() || whole.kind() == TypeKind::map) {
    const std::string full = label();
    global ? line("gload " + globalOf(whole)) : access("load", whole, number);
    line(fmt::format("{} iconst_2 if_icmpge {}", whole.isList() ? "list_length" : "map_length", full));
    literal(whole, 0);
    global ? line("gstore " + globalOf(whole)) : access("store", whole, number);
    line(full + ":");
  }
  for (const Type holder : path.keys) holder.isList() ? index() : key(holder, !dice_.oneIn(5));
  const std::string steps = path.hasFields ? "(" + path.steps + ")" : std::to_string(path.keys.size());
  return global ? fmt::format("global {} {}", globalOf(whole), steps)
                : fmt::format("{} {} {}", nameOf(whole), number, steps);
}

void AssemblyGenerator::dataLiteral(Type type, int depth) {
  const std::string name = nameOf(type);
  if (dice_.oneIn(startsBlank(type) ? 150 : 20)) return line("zero " + name);
  if (type.kind() == TypeKind::map) {
    const int count = 1 + dice_.roll(depth < 0 ? 2 : 4);
    for (int i = 0; i < count; ++i) {
      key(type, i == 0);
      value(table_.valueOf(type), depth - 1);
    }
    return line(fmt::format("map_new {} {}", name, count));
  }
  if (type.kind() == TypeKind::function) {
    const Function& lambda = table_.resultOf(type) == vec2Type ? lambdas_[2] : lambdas_[dice_.oneIn(2) ? 0 : 1];
    for (std::size_t i = table_.membersOf(type).size() - 1; i < lambda.parameters.size(); ++i)
      value(lambda.parameters[i].type, depth - 1);
    return line(fmt::format("function_new {} {}", name, lambda.name));
  }
  if (type.isVector() && dice_.oneIn(3)) return operands({Type::real}, depth, "vec_splat " + name);
  if (!type.isVector() && (depth < 0 || dice_.oneIn(2))) return line("struct_first " + name);
  for (std::uint32_t field = 0; field < table_.fieldCount(type); ++field)
    value(table_.fieldType(type, field), depth - 1);
  line((type.isVector() ? "vec_new " : "struct_new ") + name);
}

bool AssemblyGenerator::partOfData(Type type, int depth) {
  if (dice_.oneIn(3)) {
    line("get " + place(type));
    return true;
  }
  if (dice_.oneIn(8)) {
    // The slot gets a value again, which the code after this may rely on.
    const int number = slot(type);
    line(fmt::format("take {} {}", nameOf(type), number));
    if (startsBlank(type)) line(fmt::format("dup store {} {}", nameOf(type), number));
    return true;
  }
  std::vector<const Path*> holders;
  for (const Path& path : paths_) {
    if (path.end == type && !path.root.isList() && !path.steps.empty() && path.steps.find(',') == std::string::npos)
      holders.push_back(&path);
  }
  if (holders.empty()) return false;
  const Path& path = *dice_.pick(holders);
  if (path.hasFields) {
    operands({path.root}, depth, fmt::format("get_field {}", *table_.findField(path.root, path.steps)));
  } else if (dice_.oneIn(2)) {
    literal(path.root, depth - 1);
    key(path.root, !dice_.oneIn(20));
    line("map_get");
  } else {
    value(path.root, depth - 1);
    key(path.root, dice_.oneIn(2));
    operands({type}, depth, "map_get_or");
  }
  return true;
}

void AssemblyGenerator::vector(Type type, int depth) {
  const char* combine = dice_.pick({"vadd", "vsub", "vmul", "vdiv"});
  switch (dice_.roll(8)) {
  case 0: return operands({type}, depth, dice_.pick({"vneg", "vnormalize"}));
  case 1: return operands({type, type, Type::real}, depth, "vlerp");
  case 2: return operands({type, Type::real}, depth, fmt::format("vec_splat {} {}", nameOf(type), combine));
  case 3: return operands({type, type}, depth, type == vec3Type ? "vcross" : combine);
  case 4: {
    const std::string operand = place(type);
    return operands({type}, depth, fmt::format("update {} {}", combine, operand));
  }
  default: return operands({type, type}, depth, combine);
  }
}

bool AssemblyGenerator::numberFromData(Type type, int depth) {
  if (type == Type::real) {
    const Type of = dice_.oneIn(2) ? vec2Type : vec3Type;
    if (dice_.oneIn(4)) {
      operands({of}, depth, "vlength");
    } else {
      operands({of, of}, depth, dice_.pick({"vdot", "vdistance", of == vec2Type ? "vcross" : "vdot"}));
    }
    return true;
  }
  if (type != Type::integer) return false;
  const Type map = anyOf(TypeKind::map);
  const Type list = anyOf(TypeKind::list);
  switch (dice_.roll(5)) {
  case 0: operands({map}, depth, "map_length"); break;
  case 1: operands({list, list.element()}, depth, "list_find"); break;
  case 2: {
    const bool removes = dice_.oneIn(2);
    if (!removes) value(map, depth - 1);
    const std::string opcode = removes ? "map_remove " + place(map) : "map_contains";
    key(map, dice_.oneIn(3));
    line(opcode);
    break;
  }
  case 3: {
    const std::string operand = place(list);
    const Type keys = typeThat([](Type each) { return each.isList() && each.element().info().hasLiteral; });
    literal(keys, depth - 1);
    line("list_sort_by " + operand);
    break;
  }
  default: return false;
  }
  return true;
}

bool AssemblyGenerator::computedFromData(Type type, int depth) {
  // The functions that values are made of come first, and seldom call one, or most modules would recurse without end.
  const Type callee = anyOf(TypeKind::function);
  if (table_.resultOf(callee) == type && dice_.oneIn(callable_ == 0 ? 20 : 2)) {
    for (std::size_t i = 1; i < table_.membersOf(callee).size(); ++i)
      value(table_.membersOf(callee)[i].type, depth - 1);
    operands({callee}, depth, "call_value");
    return true;
  }
  const Type map = anyOf(TypeKind::map);
  if (type == table_.keyOf(map).list() || type == table_.valueOf(map).list()) {
    operands({map}, depth, type == table_.keyOf(map).list() ? "map_keys" : "map_values");
  } else if (type == Type(Type::string, 1) && dice_.oneIn(2)) {
    operands({Type::string, Type::string}, depth, "str_split");
  } else if (type.isList()) {
    operands({type, Type::integer, Type::integer}, depth,
             dice_.oneIn(2) ? "list_slice" : "pop pop iconst_0 iconst_3 list_slice");
  } else if (type == Type::string) {
    switch (dice_.roll(4)) {
    case 0: operands({type.list(), type}, depth, "str_join"); break;
    case 1: operands({type}, depth, fmt::format("format \"{}\"", dice_.pick({">6", "·^9.2"}))); break;
    case 2: operands({Type::integer}, depth, fmt::format("format \"{}\"", dice_.pick({"04d", "+x", ".1%"}))); break;
    default: operands({Type::real}, depth, fmt::format("format \"{}\"", dice_.pick({"8.2f", ".3e", "<7"}))); break;
    }
  } else {
    return numberFromData(type, depth);
  }
  return true;
}

void AssemblyGenerator::changeData(int depth) {
  const Type type = dice_.pick(types_);
  const Type unit = lambdas_[1].parameters[2].type;
  switch (dice_.roll(10)) {
  case 0:
    return line("list_sort " +
                place(typeThat([](Type each) { return each.isList() && each.element().info().hasLiteral; })));
  case 1: {
    const std::string operand = place(anyOf(TypeKind::list));
    return line(dice_.pick({"list_reverse ", "list_shuffle "}) + operand);
  }
  case 2:
    if (dice_.oneIn(2)) return operands({vec2Type, unit}, depth, "spawn carrier pop");
    line("ldc_string \"data\"");
    return operands({vec2Type, unit}, depth, "emit 2");
  case 3:
  case 4: return operands({type}, depth, fmt::format("cast_tostring {} print", nameOf(type)));
  default: {
    const std::string operand = place(type);
    return operands({type}, depth, "set " + operand);
  }
  }
}

} // namespace test
