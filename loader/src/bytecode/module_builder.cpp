#include <pxd/detail/bit_cast.hpp>
#include <pxd/detail/module_builder.hpp>

#include <pxd/detail/bytes.hpp>

#include <tsl/robin_map.h>

namespace pxd::detail {

struct ModuleBuilder::Indexes {
  /// Numbers hash to themselves in some standard libraries, and round floats differ only in their high bits.
  struct Mix {
    std::size_t operator()(std::uint64_t bits) const {
      bits = (bits ^ tableSeed()) * 0x9E3779B97F4A7C15U;
      return static_cast<std::size_t>(((bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15U) >> 32);
    }
  };

  tsl::robin_map<std::uint64_t, std::uint32_t, Mix> ints;
  tsl::robin_map<std::uint64_t, std::uint32_t, Mix> floats; ///< By bits, which tells 0.0 from -0.0.
  std::unordered_map<std::string, std::uint32_t> strings;
  std::unordered_map<std::string, std::uint32_t> sources;
};

ModuleBuilder::ModuleBuilder() : indexes_(std::make_unique<Indexes>()) {}
ModuleBuilder::~ModuleBuilder() = default;

std::uint32_t ModuleBuilder::constant(const Constant& value) {
  const auto next = static_cast<std::uint32_t>(module_.constants.size());
  std::uint32_t index = 0;
  if (const auto* integer = std::get_if<std::int32_t>(&value)) {
    index = indexes_->ints.try_emplace(static_cast<std::uint32_t>(*integer), next).first->second;
  } else if (const auto* real = std::get_if<double>(&value)) {
    index = indexes_->floats.try_emplace(bitCast<std::uint64_t>(*real), next).first->second;
  } else {
    index = indexes_->strings.try_emplace(std::get<std::string>(value), next).first->second;
  }
  if (index == next) module_.constants.push_back(value);
  return index;
}

void ModuleBuilder::appendConstant(const Constant& value) {
  const std::size_t before = module_.constants.size();
  if (constant(value) != before) module_.constants.push_back(value);
}

void ModuleBuilder::setSource(const std::string& file) {
  if (file == source_) return;
  source_ = file;
  file_.reset();
}

void ModuleBuilder::emit(const Instruction& instruction) {
  if (line_ != 0) {
    if (!file_) {
      const auto [entry, added] = indexes_->sources.try_emplace(source_, module_.sources.size());
      if (added) module_.sources.push_back(source_);
      file_ = entry->second;
    }
    std::vector<LineEntry>& lines = module_.lines;
    if (lines.empty() || lines.back().line != line_ || lines.back().file != *file_) {
      lines.push_back({offset(), *file_, line_});
    }
  }
  encode(instruction, module_.code);
}

void ModuleBuilder::patchJump(std::uint32_t jump, std::uint32_t target) {
  for (std::uint32_t i = 0; i < 4; ++i) module_.code[jump + 1 + i] = static_cast<std::uint8_t>(target >> (8 * i));
}

} // namespace pxd::detail
