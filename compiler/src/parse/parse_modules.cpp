// `import ... as`, `export`, and the names of other modules. `base.Item` is made one token before parsing begins, so it
// can stand wherever a name can.

#include "parse/parser.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

namespace pxd::syntax {

std::string moduleNameOf(std::string path) {
  std::replace(path.begin(), path.end(), '\\', '/');
  return detail::fromPath(detail::toPath(path).stem());
}

/// The joined name begins with the module's own, whatever this file calls it.
void Parser::joinQualifiedNames() {
  std::unordered_map<NameId, std::string>& modules = file_.aliases;
  for (at_ = 0; at_ + 3 < tokens_.size(); ++at_) {
    if (!seesSoft(Word::importWord) || peek(1).word != Word::string || peek(1).damaged ||
        peek(2).id != idOf(Word::asWord) || peek(3).word != Word::name)
      continue;
    const Range path = peek(1).range;
    const std::string name = moduleNameOf(std::string(file_.textOf({path.begin + 1, path.end - 1})));
    if (modules.emplace(peek(3).id, name).first->second != name)
      error(peek(3).range,
            fmt::format("'{}' is the name of another import already; choose another", file_.textOf(peek(3).range)));
  }
  std::size_t kept = 0;
  for (at_ = 0; at_ < tokens_.size() && !modules.empty(); ++at_) {
    Token token = peek();
    const auto module = modules.find(token.id);
    if (module != modules.end() && peek(1).word == Word::dot && peek(2).word == Word::name &&
        (kept == 0 || tokens_[kept - 1].word != Word::dot)) {
      token.id =
          analysis_.names.intern(*analysis_.keep(fmt::format("{}.{}", module->second, analysis_.names[peek(2).id])));
      token.range.end = peek(2).range.end;
      at_ += 2;
    }
    tokens_[kept++] = token;
  }
  if (!modules.empty()) tokens_.resize(kept);
  at_ = 0;
}

void Parser::parseImport(Symbol& import) {
  take();
  import.value = &parseString();
  if (!lost_ && seesSoft(Word::asWord)) {
    take();
    import.name = expectName("a name for the module");
  }
  expectSemicolon();
}

bool Parser::seesExport() const {
  return seesSoft(Word::exportWord) &&
         (isKeyword(peek(1).word) || (peek(1).word == Word::name && seesUnlessType(Word::exportWord)));
}

void Parser::parseExport(Appender<Symbol>& append) {
  const Range word = take().range;
  Symbol* const* first = append.tail();
  file_.isClassic = false;
  parseDeclaration(append);
  for (Symbol& declaration : List<Symbol>{*first}) {
    const std::string_view refusal =
        declaration.kind == Symbol::program
            ? "a program cannot be exported; export a function that spawns it, or let an event trigger it"
        : declaration.kind == Symbol::global && !declaration.isConstant
            ? "a variable cannot be exported; export functions that read and change it"
        : declaration.kind == Symbol::host || declaration.kind == Symbol::import
            ? "only functions, structs, enums, constants and events can be exported; each file has its own imports and "
              "externs"
            : "";
    if (!refusal.empty()) return error(word, std::string(refusal));
    declaration.isExported = true;
  }
}

} // namespace pxd::syntax
