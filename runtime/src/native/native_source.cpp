// Puts a module's units into files, each with the table by which it registers them. Nothing that a script's author has
// written reaches the code but as numbers.

#include "native/function_writer.hpp"
#include "native/native_images.hpp"

#include <pxd/detail/fingerprint.hpp>
#include <pxd/detail/native_source.hpp>
#include <pxd/native.hpp>

#include <fmt/core.h>

#include <set>

namespace pxd::detail {
namespace {

constexpr std::string_view nativeNotice = "// Native code that pxd has made from a script. Edits to it will be lost.\n";

std::string stringLiteralOf(std::string_view text) {
  std::string literal = "\"";
  for (const char letter : text.substr(0, 1024)) {
    const bool isSafe = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_';
    literal += isSafe ? std::string(1, letter) : fmt::format("\\{:03o}", static_cast<unsigned char>(letter));
  }
  return literal + '"';
}

std::string arrayOf(std::string_view bytes) {
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    text += fmt::format("{}{},", i % 32 == 0 ? "\n  " : "", static_cast<unsigned char>(bytes[i]));
  return text;
}

/// Each file has its own copy of those that its units can reach.
std::set<const Code*> findPlainCallees(const native::Plan& plan, std::vector<native::UnitPlan> pending) {
  std::set<const Code*> found;
  while (!pending.empty()) {
    const native::UnitPlan unit = pending.back();
    pending.pop_back();
    for (std::uint32_t op = unit.firstOp; op < unit.endOp; ++op) {
      const Code* callee = plan.calleeOf(op);
      if (callee != nullptr && plan.hasPlainForm(*callee) && found.insert(callee).second)
        pending.push_back(plan.wholeOf(*callee));
    }
  }
  return found;
}

/// `content` is empty for all but the first.
std::string writeFile(const native::Plan& plan, std::uint32_t first, std::uint32_t end, std::string_view name,
                      std::uint64_t key, std::string_view content) {
  const std::vector<native::UnitPlan>& units = plan.units();
  std::string headings;
  std::string bodies;
  std::string functions;
  std::string firstOps;
  for (const Code* code : findPlainCallees(plan, {units.begin() + first, units.begin() + end})) {
    headings += "[[maybe_unused]] " + native::plainHeading(*code) + ";\n";
    bodies += native::writePlainFunction(plan, *code);
  }
  for (std::uint32_t unit = first; unit < end; ++unit) {
    headings += native::unitHeading(unit) + ";\n";
    bodies += native::writeUnit(plan, unit);
    functions += fmt::format("unit{}, ", unit);
    firstOps += fmt::format("{}, ", units[unit].firstOp);
  }
  const std::string tables =
      fmt::format("const NativeUnit units[] = {{{}}};\nconst U32 firstOps[] = {{{}{}}};\n", functions, firstOps,
                  units[end - 1].endOp) +
      (content.empty() ? "" : fmt::format("const unsigned char content[] = {{{}\n}};\n", arrayOf(content)));
  return fmt::format(
      "{notice}\n#include <pxd/native.hpp>\n\nnamespace pxd::detail::native::part{key:x}x{first} {{\nnamespace {{\n"
      "#if PXD_NATIVE_VERSION == {version}\n\n{headings}\n{bodies}{tables}"
      "const Registration registration({{{version}, {name}, {key}U, {first}, {count}, units, firstOps{content}}});\n\n"
      "#else\nconst Registration registration({{{version}, {name}}});\n#endif\n}}\n}}\n",
      fmt::arg("notice", nativeNotice), fmt::arg("key", key), fmt::arg("first", first),
      fmt::arg("version", PXD_NATIVE_VERSION), fmt::arg("headings", headings), fmt::arg("bodies", bodies),
      fmt::arg("tables", tables), fmt::arg("name", stringLiteralOf(name)), fmt::arg("count", end - first),
      fmt::arg("content", content.empty() ? "" : ", content, sizeof content"));
}

} // namespace

Result<std::vector<std::string>> writeNativeSource(const VerifiedModule& module, std::string_view name,
                                                   std::size_t files) {
  const auto heap = std::make_shared<Heap>(nullptr, UINT64_MAX / 2);
  Image image(module, heap);
  for (const Global& global : module.module().globals)
    image.globals.push_back(std::make_shared<GlobalSlot>(heap, global));
  image.hosts.resize(module.module().externs.size());
  ProgramTable programs;
  if (!image.prepare({}, programs)) return Error{heap->explainFailure()};

  const native::Plan plan(image, std::max<std::size_t>(files, 1));
  const std::string content = contentOf(module.module());
  const std::uint64_t key = nativeKeyOf(image, content);
  std::vector<std::string> texts(std::max<std::size_t>(files, 1), std::string(nativeNotice));
  const std::vector<native::UnitPlan>& units = plan.units();
  for (std::uint32_t first = 0, end = 0; first < units.size(); first = end) {
    while (end < units.size() && units[end].file == units[first].file) ++end;
    texts[units[first].file] = writeFile(plan, first, end, name, key, first == 0 ? content : std::string_view());
  }
  return texts;
}

} // namespace pxd::detail
