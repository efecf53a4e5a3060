#include "native/data_writer.hpp"

#include "native/native_images.hpp"
#include "native/terms.hpp"
#include "values/prices.hpp"

#include <pxd/detail/arithmetic.hpp>
#include <pxd/native.hpp>

namespace pxd::detail::native {
namespace {

static_assert(sizeof(Record) == recordHeaderCells * sizeof(Cell));
static_assert(sizeof(List) + longestSearch * sizeof(Cell) <= tolls::scanning.free);

class DataWriter {
public:
  /// With `borrows`, the list that the op gives or takes has no reference of its own.
  DataWriter(Locals& locals, const Plan& plan, std::uint32_t index, bool borrows = false)
      : out_(locals), plan_(plan), borrows_(borrows), index_(index), op_(plan.image().ops[index]),
        kind_(singleKind(op_.kind)) {}

  bool write() {
    const OpShape& shape = shapeOf(kind_);
    if (shape.hasVectors()) {
      out_.write(op_.a, vectorValueOf(out_, kind_, op_));
    } else if (shape.form == OpShape::atPlace) {
      return usePlace(shape);
    } else if (onlyComputes(kind_) || dividesInts(shape.opcode)) {
      if (!onlyComputes(kind_)) giveUp(out_.bits(op_.c) + " == 0");
      out_.write(op_.a, valueOf(out_, kind_, op_));
    } else {
      return count() || useGlobal() || useList() || exchange();
    }
    return true;
  }

private:
  void giveUp(const std::string& condition) { giveUpIf(out_, index_, condition); }
  std::string globalAt(const Cell* cells) const {
    return fmt::format("t.tables.globals[{}]", plan_.indexOfGlobal(cells));
  }
  std::string holderOf(const Cell* global, std::uint32_t cell) {
    return global != nullptr ? globalAt(global) + "->bits" : out_.bits(cell);
  }

  bool count() {
    switch (kind_) {
    case OpKind::nothing: break;
    case OpKind::share:
      out_.write(op_.a, Term{fmt::format("retained({})", out_.bits(op_.b))});
      out_.forgetLength(op_.b);
      break;
    case OpKind::shareConstant:
      out_.write(op_.a, Term{fmt::format("retained(t.tables.ops[{}].k.bits)", index_)});
      break;
    case OpKind::release:
    case OpKind::replace:
      out_.line("release(t, {}, {}U);", out_.bits(op_.a), op_.c);
      if (kind_ == OpKind::replace) out_.write(op_.a, out_.read(op_.b));
      break;
    case OpKind::releaseWindow: return writeClosing(out_, *op_.k.as<const Code>(), static_cast<StackId>(op_.a));
    default: return false;
    }
    return true;
  }

  bool useGlobal() {
    if (kind_ < OpKind::loadGlobal || kind_ > OpKind::addToGlobal) return false;
    const std::string global = holderOf(op_.k.as<Cell>(), 0);
    if (kind_ == OpKind::storeGlobal) {
      out_.line("{} = {};", global, out_.bits(op_.a));
    } else if (kind_ == OpKind::addToGlobal) {
      update(globalAt(op_.k.as<Cell>()), 1, Opcode::iadd, op_.b, false);
    } else {
      out_.write(op_.a, Term{kind_ == OpKind::shareGlobal ? "retained(" + global + ")" : global});
    }
    return true;
  }

  /// Combines the cells from `place` on with those from `value` on, and gives what they held.
  void update(const std::string& place, std::uint32_t width, Opcode combine, std::uint32_t value, bool isFloat) {
    std::vector<Term> operands;
    for (std::uint32_t part = 0; part < width; ++part) operands.push_back(out_.read(value + part, isFloat));
    out_.line("{{");
    out_.line("Cell* const place = {};", place);
    std::vector<Term> before;
    for (std::uint32_t part = 0; part < width; ++part) {
      const std::string bits = fmt::format("place[{}].bits", part);
      const Term& old = before.emplace_back(Term{fmt::format("old{}", part), isFloat});
      out_.line("const auto {} = {};", old.text, isFloat ? Term{bits}.asFloat() : bits);
      out_.line("{} = {};", bits, calculation(combine, old, operands[part])->asBits());
    }
    for (std::uint32_t part = 0; part < width; ++part) out_.write(op_.a + part, before[part]);
    out_.line("}}");
  }

  std::string lacksItem(const Cell* global, std::uint32_t cell, const std::string& index, bool forWriting) {
    if (global == nullptr) return fmt::format("atMost({}, {})", out_.lengthIn(cell, forWriting), index);
    return fmt::format("atMost({}({}), {})", forWriting ? "ownLengthOf" : "lengthOf", holderOf(global, 0), index);
  }

  bool readItem() {
    const std::string list = out_.bits(op_.b);
    const std::string index = out_.bits(op_.c);
    const std::string item = fmt::format("itemsOf({})[{}].bits", list, index);
    giveUpIf(out_, index_, lacksItem(nullptr, op_.b, index, false), borrows_ ? "retained(" + list + "); " : "");
    if (kind_ == OpKind::getItem) {
      out_.write(op_.a, Term{item});
      return true;
    }
    const Type type = Type::fromId(static_cast<std::uint32_t>(op_.k.bits));
    out_.line("{{");
    out_.line("const U64 item = {};", type.element().isCounted() ? "retained(" + item + ")" : item);
    if (!borrows_) out_.line("release(t, {}, {}U);", list, type.id());
    out_.write(op_.a, Term{"item"});
    out_.line("}}");
    return true;
  }

  bool useList() {
    if (kind_ == OpKind::containsItem) {
      giveUp(out_.lengthIn(op_.b) + " > longestSearch");
      const std::string list = out_.bits(op_.b);
      out_.write(op_.a, Term{fmt::format("contains({}, {})", list, out_.bits(op_.c))});
      return true;
    }
    if (kind_ == OpKind::getItem || kind_ == OpKind::takeItem) return readItem();
    if (kind_ != OpKind::setItem && kind_ != OpKind::updateItem && kind_ != OpKind::pushItem) return false;
    const ItemSite& site = *op_.k.as<const ItemSite>();
    if (kind_ == OpKind::updateItem && !calculation(site.combine, {}, {})) return false;
    const std::string list = holderOf(site.global, site.list);
    if (kind_ == OpKind::pushItem) {
      giveUp(fmt::format("cannotPush(t, {})", list));
      out_.line("push({}, {});", list, out_.bits(site.value));
      if (site.global == nullptr) out_.forgetLength(site.list);
      return true;
    }
    const std::string index = out_.bits(site.index);
    const std::string item = fmt::format("(itemsOf({}) + {})", list, index);
    giveUp(lacksItem(site.global, site.list, index, true));
    if (kind_ == OpKind::setItem) {
      out_.line("{}->bits = {};", item, out_.bits(site.value));
    } else {
      update(item, 1, site.combine, site.value, site.type.base() == Type::real);
    }
    return true;
  }

  bool usePlace(const OpShape& shape) {
    if (shape.path == Path::key) return false;
    const PlaceSite& site = *op_.k.as<const PlaceSite>();
    const auto orIfShared = [&](const std::string& holder) {
      return shape.opcode == Opcode::get ? std::string() : " || isShared(" + holder + ")";
    };
    std::string holder = holderOf(site.global, site.variable);
    std::string cells;
    std::string obstacles;
    if (shape.path != Path::field) {
      const std::string index = out_.bits(site.key);
      obstacles = lacksItem(site.global, site.variable, index, shape.opcode != Opcode::get);
      cells = fmt::format("(itemsOf({}) + {} * {})", holder, index, shape.path == Path::item ? site.stride : 1);
      holder = cells + "->bits";
    }
    if (shape.path != Path::item) {
      obstacles += fmt::format("{}{} == 0{}", obstacles.empty() ? "" : " || ", holder, orIfShared(holder));
      cells = "fieldsOf(" + holder + ")";
    }
    giveUp(obstacles);
    move(shape.opcode, site, cells);
    return true;
  }

  void move(Opcode work, const PlaceSite& site, const std::string& cells) {
    const std::uint32_t width = site.held.width();
    const bool isFloat = site.held == Type::real || site.held.isVector();
    if (work == Opcode::update)
      return update(fmt::format("{} + {}", cells, site.offset), width, site.combine, op_.b, isFloat);
    std::vector<Term> parts;
    for (std::uint32_t part = 0; part < width; ++part) {
      const Term bits{fmt::format("place[{}].bits", site.offset + part)};
      parts.push_back(work == Opcode::set                  ? out_.read(op_.b + part, isFloat)
                      : site.held.isCounted() && !borrows_ ? Term{"retained(" + bits.text + ")"}
                      : isFloat                            ? Term{bits.asFloat(), true}
                                                           : bits);
    }
    out_.line("{{");
    out_.line("Cell* const place = {};", cells);
    for (std::uint32_t part = 0; part < width; ++part) {
      work == Opcode::set ? out_.line("place[{}].bits = {};", site.offset + part, parts[part].asBits())
                          : out_.write(op_.a + part, parts[part]);
    }
    out_.line("}}");
  }

  bool exchange() {
    const auto combine = static_cast<Opcode>(op_.k.bits);
    if (kind_ != OpKind::exchangeCombined || !calculation(combine, {}, {})) return false;
    for (std::uint32_t part = 0; part < op_.c; ++part) {
      const Term variable = out_.read(op_.b + part, true);
      const Term value = out_.read(op_.a + part, true);
      out_.line("{{");
      out_.line("const double old = {};", variable.asFloat());
      out_.write(op_.b + part, *calculation(combine, variable, value));
      out_.write(op_.a + part, Term{"old", true});
      out_.line("}}");
    }
    return true;
  }

  Locals& out_;
  const Plan& plan_;
  bool borrows_;
  std::uint32_t index_;
  const Op& op_;
  OpKind kind_;
};

} // namespace

void giveUpIf(const Locals& locals, std::uint32_t op, const std::string& condition, std::string_view before) {
  Locals path = locals;
  path.line("if (PXD_RARELY({})) {{", condition);
  path.store();
  path.line("{}op = {}; goto interpret;", before, op);
  path.line("}}");
}

bool writeDataOp(Locals& locals, const Plan& plan, std::uint32_t op) { return DataWriter(locals, plan, op).write(); }

std::optional<std::uint32_t> findInnerRead(const Plan& plan, std::uint32_t op) {
  const auto& ops = plan.image().ops;
  const OpShape& shape = shapeOf(singleKind(ops[op].kind));
  if (shape.form != OpShape::atPlace || shape.opcode != Opcode::get || shape.path == Path::key ||
      !ops[op].k.as<const PlaceSite>()->held.isList())
    return std::nullopt;
  std::uint32_t last = op + 1;
  for (; onlyComputes(singleKind(ops[last].kind)); ++last) {
    if (ops[last].a <= ops[op].a || plan.segmentAt(last + 1)) return std::nullopt;
  }
  return singleKind(ops[last].kind) == OpKind::takeItem && ops[last].b == ops[op].a ? std::optional(last)
                                                                                    : std::nullopt;
}

void writeInnerRead(Locals& locals, const Plan& plan, std::uint32_t first, std::uint32_t last) {
  DataWriter(locals, plan, first, true).write();
  locals.line("budget -= {};", plan.image().ops[first + 1].cost);
  for (std::uint32_t op = first + 1; op <= last; ++op) DataWriter(locals, plan, op, op == last).write();
}

bool writeClosing(Locals& locals, const Code& code, StackId operands) {
  constexpr std::size_t mostReleases = 12;
  std::vector<std::pair<std::uint32_t, Type>> counted;
  const std::vector<Variable>& variables = code.proof->variables;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const bool isHandedBack = i < code.parameterCount && code.routine->parameters[i].isReference;
    if (variables[i].type.isCounted() && !isHandedBack) counted.emplace_back(code.cellOf(i), variables[i].type);
  }
  for (; operands != StackId::empty; operands = code.image->verified.shape(operands).below) {
    const StackShape& shape = code.image->verified.shape(operands);
    if (shape.top.isCounted()) counted.emplace_back(code.stackBase + shape.depth - 1, shape.top);
  }
  if (counted.size() > mostReleases) return false;
  for (const auto& [cell, type] : counted) locals.line("release(t, {}, {}U);", locals.bits(cell), type.id());
  if (const std::uint64_t toll = tolls::walking(code.windowCells); toll > 0) locals.line("t.toll += {}U;", toll);
  return true;
}

} // namespace pxd::detail::native
