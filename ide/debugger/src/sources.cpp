#include "sources.hpp"

#include <pxd/detail/analysis.hpp>
#include <pxd/detail/files.hpp>

namespace pxd::debug {
namespace {

namespace fs = std::filesystem;

class FactFinder {
public:
  FactFinder(const syntax::Analysis& analysis, SourceFacts& facts) : analysis_(analysis), facts_(facts) {}

  void add(const syntax::Symbol& declaration) {
    const std::string name = nameOf(declaration.name.id);
    routine_.clear();
    if (declaration.kind == syntax::Symbol::global) {
      addVariable(declaration);
    } else if (declaration.kind == syntax::Symbol::host) {
      facts_.externs.insert(name);
    } else if (declaration.kind == syntax::Symbol::enumeration) {
      Enumeration& enumeration = facts_.enumerations[name] = {name, {}};
      for (const syntax::Symbol& member : declaration.members)
        enumeration.members.emplace_back(nameOf(member.name.id), member.number);
    } else if (declaration.body != nullptr) {
      routine_ = name;
      function_ = {std::string(declaration.file->textOf(declaration.range)), {}, {}};
      for (const syntax::Symbol& parameter : declaration.members) {
        addVariable(parameter);
        if (parameter.value != nullptr) collect(*parameter.value);
      }
      collect(*declaration.body);
      if (declaration.kind == syntax::Symbol::function) facts_.functions[name] = std::move(function_);
    }
  }

private:
  std::string nameOf(syntax::NameId id) const { return std::string(analysis_.names[id]); }

  void addVariable(const syntax::Symbol& variable) {
    const bool isLocal = variable.kind == syntax::Symbol::local;
    const std::uint32_t line =
        isLocal ? variable.file->originOf(variable.file->source.lineOf(variable.name.range.begin)).second : 0;
    facts_.variables[{routine_, nameOf(variable.name.id)}][line] =
        variable.type.holdsEnum() ? analysis_.types.entryOf(variable.type.type)->name : "";
  }

  void collect(const syntax::Statement& statement) {
    for (const syntax::Symbol& variable : statement.variables) {
      addVariable(variable);
      if (variable.value != nullptr) collect(*variable.value);
    }
    if (statement.value != nullptr) collect(*statement.value);
    if (statement.body != nullptr) collect(*statement.body);
    for (const syntax::Expression& operand : statement.operands) collect(operand);
    for (const syntax::Statement& child : statement.children) collect(child);
  }

  /// Its variables are not those of the routine around it, but what it names is needed there.
  void collectLambda(const syntax::Symbol& lambda) {
    const std::string outer = std::exchange(routine_, "(lambda)");
    if (lambda.body != nullptr) collect(*lambda.body);
    if (lambda.value != nullptr) collect(*lambda.value);
    routine_ = outer;
  }

  void collect(const syntax::Expression& expression) {
    if (expression.kind == syntax::Expression::call || expression.kind == syntax::Expression::function ||
        expression.kind == syntax::Expression::property)
      function_.callees.insert(nameOf(expression.name.id));
    if (expression.kind == syntax::Expression::lambda) collectLambda(*expression.symbol);
    if (expression.kind == syntax::Expression::variable && expression.symbol != nullptr &&
        expression.symbol->kind == syntax::Symbol::global)
      function_.variables.insert(nameOf(expression.name.id));
    for (const syntax::Expression& operand : expression.operands) collect(operand);
  }

  const syntax::Analysis& analysis_;
  SourceFacts& facts_;
  std::string routine_;
  SourceFacts::Function function_;
};

/// The file that was compiled. A binary does not say, but its last routine is from there, since imports come first.
std::string mainSourceOf(const Module& module) {
  if (!module.codePosition) return module.origin;
  for (auto routine = module.routines.rbegin(); routine != module.routines.rend(); ++routine) {
    const observe::Location start = observe::locationOf(module, routine->start);
    if (start.line != 0 && !observe::isInternal(routine->name)) return std::string(start.file);
  }
  return {};
}

SourceFacts readFacts(const std::string& path) {
  // A stranger's binary chooses the name, so only what looks like a source is opened.
  if (!path.ends_with(".prg") && !path.ends_with(".PRG")) return {};
  const CompileOptions options = withDiskImports();
  Result<std::string> text = options.readImport(path);
  if (text) text = detail::decodeText(*text, path);
  if (!text) return {};
  const std::unique_ptr<syntax::Analysis> analysis = syntax::analyze(std::move(*text), path, options);
  if (analysis->count(Severity::error) > 0) return {};
  SourceFacts facts;
  FactFinder finder(*analysis, facts);
  for (const syntax::Symbol* declaration : analysis->declarations) finder.add(*declaration);
  return facts;
}

} // namespace

const Enumeration* SourceFacts::enumerationOf(const std::string& routine, const std::string& variable,
                                              std::uint32_t line) const {
  const auto found = variables.find({routine, variable});
  if (found == variables.end()) return nullptr;
  auto declaration = found->second.upper_bound(line);
  if (declaration != found->second.begin()) --declaration;
  const auto enumeration = enumerations.find(declaration->second);
  return enumeration != enumerations.end() ? &enumeration->second : nullptr;
}

Sources::Sources(const std::string& root) {
  std::error_code failure;
  root_ = fs::current_path(failure) / detail::toPath(root);
}

bool Sources::matches(const std::string& name, const std::string& clientPath) {
  const fs::path path = root_ / detail::toPath(name);
  const fs::path wanted = root_ / detail::toPath(clientPath);
  std::error_code missing;
  const bool same = fs::exists(path, missing)
                        ? fs::equivalent(path, wanted, missing)
                        : path == wanted || wanted.generic_u8string().ends_with(
                                                u8"/" + detail::toPath(name).lexically_normal().generic_u8string());
  if (same) spellings_[name] = detail::fromPath(wanted);
  return same;
}

std::string Sources::pathOf(const std::string& name) const {
  const auto spelling = spellings_.find(name);
  if (spelling != spellings_.end()) return spelling->second;
  return detail::fromPath((root_ / detail::toPath(name)).lexically_normal());
}

void Sources::follow(const ScriptManager& scripts) {
  changed_ |= std::erase_if(known_, [&](const auto& entry) {
                const std::optional<VerifiedModule> now = scripts.module(entry.first);
                return !now || &now->module() != &entry.second.module.module();
              }) > 0;
  for (const std::string& name : scripts.modules()) {
    if (known_.contains(name)) continue;
    const VerifiedModule module = *scripts.module(name);
    known_.emplace(name,
                   Known{module, std::make_shared<SourceFacts>(readFacts(pathOf(mainSourceOf(module.module()))))});
    changed_ = true;
  }
}

std::shared_ptr<const SourceFacts> Sources::factsOf(const std::string& module) const {
  const auto found = known_.find(module);
  return found != known_.end() ? found->second.facts : std::make_shared<SourceFacts>();
}

} // namespace pxd::debug
